package io.hedgeline.solver.facilitylocation;

import io.hedgeline.solver.work.Deadline;

/** Raises a dual where sweeps have stalled, by deflected subgradient steps towards a known cost. */
final class Subgradient {
  private static final double MEMORY = 0.7;
  private static final int PATIENCE = 6;
  private static final double SMALLEST_STEP = 0.02;

  private Subgradient() {}

  /**
   * Leaves the best offers found in the dual.
   *
   * @param target the cost of a known solution
   * @param enough a bound at which to stop
   * @return how often each facility was paid for, recent steps counting most
   */
  static double[] raise(
      Costs costs, Dual dual, double target, double enough, int steps, Deadline deadline) {
    double[] offers = dual.offers;
    double[] bestOffers = offers.clone();
    double[] floors = costs.floors();
    double[] shortfalls = new double[offers.length];
    double[] direction = new double[offers.length];
    double[] used = new double[dual.reduced.length];
    double[] shares = new double[used.length];
    double value = dual.refresh();
    double best = value;
    double scale = 1.5;
    for (int step = 0, stalled = 0;
        step < steps && best < enough && scale > SMALLEST_STEP && !deadline.passed();
        step++) {
      double recent = Math.max(0.05, 1.0 / (step + 1));
      for (int i = 0; i < used.length; i++) {
        used[i] = dual.reduced[i] <= 0 ? 1 : 0;
        shares[i] += recent * (used[i] - shares[i]);
      }
      costs.shortfalls(offers, used, shortfalls);
      double norm = 0;
      for (int j = 0; j < offers.length; j++) {
        double move = shortfalls[j] + MEMORY * direction[j];
        direction[j] = move > 0 && offers[j] >= costs.ceilings()[j] ? 0 : move;
        norm += direction[j] * direction[j];
      }
      if (norm < 1e-9) {
        break;
      }
      double length = scale * (target - value) / norm;
      for (int j = 0; j < offers.length; j++) {
        offers[j] =
            Math.min(costs.ceilings()[j], Math.max(floors[j], offers[j] + length * direction[j]));
      }
      value = dual.refresh();
      if (value > best) {
        best = value;
        stalled = 0;
        System.arraycopy(offers, 0, bestOffers, 0, offers.length);
      } else if (++stalled == PATIENCE) {
        stalled = 0;
        scale /= 2;
      }
    }
    System.arraycopy(bestOffers, 0, offers, 0, offers.length);
    return shares;
  }
}
