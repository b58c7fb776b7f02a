/** Files as people save them: encodings, packing, tables, and how cells spell numbers and times. */
@Internal
@NullMarked
package io.hedgeline.formats.files;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
