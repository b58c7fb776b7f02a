/** What commands share: streams, signals, options and the layout of results. */
@Internal
@NullMarked
package io.hedgeline.cli.terminal;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
