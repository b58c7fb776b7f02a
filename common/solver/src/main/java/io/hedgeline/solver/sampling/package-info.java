/** Seeded draws of scenarios. */
@Internal
@NullMarked
package io.hedgeline.solver.sampling;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
