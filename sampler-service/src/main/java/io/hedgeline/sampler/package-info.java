/** The sampler service: demand in, scenarios out. */
@Internal
@NullMarked
package io.hedgeline.sampler;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
