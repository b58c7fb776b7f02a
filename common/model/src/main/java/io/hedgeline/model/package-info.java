/** The contract's nouns, with no knowledge of files, solvers or transports. */
@Internal
@NullMarked
package io.hedgeline.model;

import org.jspecify.annotations.NullMarked;
