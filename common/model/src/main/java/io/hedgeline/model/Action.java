package io.hedgeline.model;

import java.util.List;
import java.util.Map;

/** The answer to one scenario. */
public sealed interface Action {

  /**
   * What to do.
   *
   * @param optimal whether {@code lowerBound} proves the recourse cost to within the tolerance
   * @param assign grouped by resource
   */
  record Taken(
      boolean optimal,
      List<String> keep,
      List<String> revoke,
      List<String> open,
      List<Assignment> assign,
      Map<String, Double> unserved,
      Cost cost,
      double lowerBound,
      Budget budget,
      Budget.Status budgetStatus)
      implements Action {}

  /** No action serves the demand that must be served. */
  record Infeasible(String reason) implements Action {}

  /** A quantity that a resource serves. */
  record Assignment(String resource, String client, double quantity) {}
}
