package io.hedgeline.model;

import io.hedgeline.model.document.Amounts;
import java.util.List;

/** The answer to one scenario. */
public sealed interface Action {

  /**
   * What to do.
   *
   * @param optimal whether {@code lowerBound} proves the recourse cost to within the tolerance
   */
  record Taken(
      boolean optimal,
      List<String> keep,
      List<String> revoke,
      List<String> open,
      List<Assignment> assign,
      Amounts unserved,
      Cost cost,
      double lowerBound,
      Budget budget,
      Budget.Status budgetStatus)
      implements Action {}

  /** No action serves the demand that must be served. */
  record Infeasible(String reason) implements Action {}

  /** The quantities that one resource serves. */
  record Assignment(String resource, Amounts served) {}
}
