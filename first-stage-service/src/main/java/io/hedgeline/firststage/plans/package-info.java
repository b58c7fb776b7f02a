/** Plan jobs, from the queue to the commit. */
@Internal
@NullMarked
package io.hedgeline.firststage.plans;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
