package io.hedgeline.solver.kind;

import io.hedgeline.model.Action;
import io.hedgeline.model.document.Amounts;
import java.util.List;

/** How demand is served, and at what cost. */
public record Service(
    List<Action.Assignment> assign, Amounts unserved, double service, double penalty) {}
