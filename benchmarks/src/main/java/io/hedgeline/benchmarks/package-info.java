/** Hedgeline against its baselines, in one run. */
@Internal
@NullMarked
package io.hedgeline.benchmarks;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
