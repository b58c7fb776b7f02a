/** Parsed input that remembers where it came from, and the faults found while reading it. */
@Internal
@NullMarked
package io.hedgeline.model.document;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
