/** The policy: the best action for a scenario under a plan and a budget, for every kind. */
@Internal
@NullMarked
package io.hedgeline.solver.recourse;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
