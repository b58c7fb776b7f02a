/** What has come of each problem's plans, from the actions and rejections on Kafka. */
@Internal
@NullMarked
package io.hedgeline.firststage.status;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
