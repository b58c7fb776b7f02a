/** What the three services share. */
@Internal
@NullMarked
package io.hedgeline.messaging;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
