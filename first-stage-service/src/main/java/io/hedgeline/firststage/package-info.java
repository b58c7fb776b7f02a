/** The first-stage service: it stores problems, solves and commits plans, and watches outcomes. */
@Internal
@NullMarked
package io.hedgeline.firststage;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
