/** The broker and the services as child processes on loopback. */
@Internal
@NullMarked
package io.hedgeline.cli.stack;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
