package io.hedgeline.solver.kind;

import io.hedgeline.solver.work.Deadline;

/**
 * How hard to look.
 *
 * @param tolerance the relative gap that counts as closed
 * @param nodes the most branch-and-bound nodes
 */
public record Effort(double tolerance, int nodes, Deadline deadline) {
  /** As exact as sums of doubles allow. */
  public static final double EXACT = 1e-11;

  public boolean closes(double cost, double bound) {
    return cost - bound <= tolerance * cost;
  }
}
