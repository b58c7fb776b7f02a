/** Topics, and the Kafka clients that run beside the channels. */
@Internal
@NullMarked
package io.hedgeline.messaging.kafka;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
