/** The kind {@code facility-location}: uncapacitated, with optional penalties. */
@Internal
@NullMarked
package io.hedgeline.solver.facilitylocation;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
