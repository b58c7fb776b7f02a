/** Turns bytes into the model and back: documents, tables, events and plans. */
@Internal
@NullMarked
package io.hedgeline.formats;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
