/** What a problem kind supplies, so that recourse and planning can be written once. */
@Internal
@NullMarked
package io.hedgeline.solver.kind;

import io.hedgeline.model.Internal;
import org.jspecify.annotations.NullMarked;
