/** Sums live orders into one scenario per period, with Kafka Streams. */
@Internal
@NullMarked
package io.hedgeline.sampler.demand;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
