/** The recourse service: scenarios in, actions out. */
@Internal
@NullMarked
package io.hedgeline.recourse;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
