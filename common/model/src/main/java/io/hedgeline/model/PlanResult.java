package io.hedgeline.model;

import java.util.List;

/**
 * What a plan search found, with its evidence.
 *
 * @param scenarios how many distinct scenarios were solved
 * @param unproven scenarios whose action was not proven cheapest when the search was stopped; if
 *     any, the figures are those of the actions found, and the policy may do better
 */
public record PlanResult(
    List<String> commit,
    double firstStage,
    Expected expected,
    double objective,
    double lowerBound,
    double violationRate,
    Stop stop,
    double seconds,
    int scenarios,
    int unproven) {

  /** Why the search ended: the gap was reached, or it was cut short, or nothing was left to try. */
  public enum Stop {
    GAP,
    TIME_LIMIT,
    CANCELLED,
    DONE
  }

  /** The probability-weighted parts of the recourse cost. */
  public record Expected(double opening, double service, double penalty, double refund) {
    public double recourse() {
      return opening + service + penalty - refund;
    }
  }

  public double gap() {
    return Progress.gap(objective, lowerBound);
  }
}
