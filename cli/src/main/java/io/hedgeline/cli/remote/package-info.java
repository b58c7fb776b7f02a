/** The clients of a running system. */
@Internal
@NullMarked
package io.hedgeline.cli.remote;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
