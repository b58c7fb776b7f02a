/** The registry of problem kinds. */
@Internal
@NullMarked
package io.hedgeline.solver;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
