package io.hedgeline.solver.kind;

/**
 * A subproblem with its demand rows priced instead of enforced, which splits it by resource. For
 * any multipliers in range and any set of resources, serving costs at least the sum of the
 * multipliers less the gains of the set.
 */
public interface Relaxation {
  /** Each multiplier's least useful value. Not to be changed. */
  double[] floors();

  /** Each multiplier's greatest allowed value. Not to be changed. */
  double[] ceilings();

  /** Overwrites {@code gains} with what each resource earns if it is used. */
  void gains(double[] multipliers, double[] gains);

  /**
   * Overwrites {@code shortfalls} with how far each row is from being met, which is a subgradient.
   *
   * @param used 1 for a resource that is used, else 0
   */
  void shortfalls(double[] multipliers, double[] used, double[] shortfalls);
}
