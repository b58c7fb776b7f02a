package io.hedgeline.model;

/**
 * Where a plan search stands.
 *
 * @param lowerBound proven so far
 * @param objective that of the best plan so far
 */
public record Progress(double seconds, long nodes, double lowerBound, double objective) {
  public double gap() {
    return gap(objective, lowerBound);
  }

  public static double gap(double objective, double lowerBound) {
    return (objective - lowerBound) / Math.max(Math.abs(objective), 1e-9);
  }
}
