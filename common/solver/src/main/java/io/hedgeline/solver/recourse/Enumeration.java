package io.hedgeline.solver.recourse;

import io.hedgeline.solver.kind.Effort;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A short depth-first search for the cheapest choice within a budget. With few resources it ends
 * well within the time that HiGHS takes to start on a model.
 *
 * <p>Serving costs no less than with every undecided resource in use, and each decision against its
 * reduced cost adds that to the relaxed bound.
 */
final class Enumeration {
  /** Rows of demand read, over all nodes: a few milliseconds. */
  private static final int MOST_WORK = 600_000;

  private static final int MOST_RESOURCES = 1000;

  private final Situation situation;
  private final Incumbent incumbent;
  private final double[] reducedCosts;
  private final int[] order;
  private final boolean[] available;
  private final boolean[] keep;
  private final boolean[] open;
  private int nodesLeft;

  private Enumeration(
      Situation situation, Incumbent incumbent, double[] reducedCosts, Effort effort) {
    this.situation = situation;
    this.incumbent = incumbent;
    this.reducedCosts = reducedCosts;
    available = situation.available();
    keep = new boolean[available.length];
    open = new boolean[available.length];
    order =
        IntStream.range(0, available.length)
            .filter(i -> available[i])
            .boxed()
            .sorted(Comparator.comparingDouble(i -> reducedCosts[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    nodesLeft =
        Math.min(
            effort.nodes(), MOST_WORK / (1 + situation.subproblem.relaxation().ceilings().length));
  }

  /** Improves the incumbent and, if the search ends within its limit, proves it. */
  static void run(
      Situation situation,
      Incumbent incumbent,
      double relaxedBound,
      double[] reducedCosts,
      Effort effort) {
    if (situation.size() <= MOST_RESOURCES) {
      Enumeration search = new Enumeration(situation, incumbent, reducedCosts, effort);
      if (search.from(0, 0, 0, situation.subproblem.servingCost(search.available), relaxedBound)) {
        incumbent.prove(incumbent.outlay());
      }
    }
  }

  /** Decides the resources from this depth on, and returns false if it ran out of nodes. */
  private boolean from(int depth, double opening, double forgone, double serving, double relaxed) {
    if (opening + forgone + serving >= incumbent.outlay()
        || relaxed > incumbent.outlay() * (1 + 1e-9)
        || !incumbent.limits.allows(opening, serving)) {
      return true;
    }
    if (nodesLeft-- <= 0) {
      return false;
    }
    if (depth == order.length) {
      incumbent.offer(situation.choice(keep.clone(), open.clone()));
      return true;
    }
    int i = order[depth];
    Commitment plan = situation.plan;
    double ifUsed = relaxed + Math.max(0, reducedCosts[i]);
    boolean whole = true;
    if (plan.committed[i]) {
      keep[i] = true;
      whole =
          from(depth + 1, opening + plan.useCosts[i], forgone + plan.refunds[i], serving, ifUsed);
      keep[i] = false;
    }
    if (whole && situation.worthOpening(i)) {
      open[i] = true;
      whole = from(depth + 1, opening + situation.latePrices[i], forgone, serving, ifUsed);
      open[i] = false;
    }
    available[i] = false;
    whole =
        whole
            && from(
                depth + 1,
                opening,
                forgone,
                situation.subproblem.servingCost(available),
                relaxed + Math.max(0, -reducedCosts[i]));
    available[i] = true;
    return whole;
  }
}
