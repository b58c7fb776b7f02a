/** The {@code hedgeline} command. */
@Internal
@NullMarked
package io.hedgeline.cli;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
