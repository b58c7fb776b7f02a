/** The commands that need no broker. */
@Internal
@NullMarked
package io.hedgeline.cli.local;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
