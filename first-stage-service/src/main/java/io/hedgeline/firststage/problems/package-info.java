/** The routes that store and show problems. */
@Internal
@NullMarked
package io.hedgeline.firststage.problems;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
