/** The problems and plans stored in Kafka, of which every replica follows a copy. */
@Internal
@NullMarked
package io.hedgeline.messaging.catalogue;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
