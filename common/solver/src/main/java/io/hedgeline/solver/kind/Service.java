package io.hedgeline.solver.kind;

import io.hedgeline.model.Action;
import java.util.List;
import java.util.Map;

/** How demand is served, and at what cost. */
public record Service(
    List<Action.Assignment> assign, Map<String, Double> unserved, double service, double penalty) {}
