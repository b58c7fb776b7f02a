/** What a plan is worth: its cost distribution, and how it compares with other plans. */
@Internal
@NullMarked
package io.hedgeline.solver.evaluation;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
