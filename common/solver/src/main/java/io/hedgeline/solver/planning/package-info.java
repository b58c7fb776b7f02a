/** Chooses what to commit, to a proven gap, for every kind. */
@Internal
@NullMarked
package io.hedgeline.solver.planning;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
