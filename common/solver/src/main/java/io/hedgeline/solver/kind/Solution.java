package io.hedgeline.solver.kind;

/**
 * A subproblem's best solution, with its evidence.
 *
 * @param bound proven, and no more than {@code cost}
 * @param multipliers for the subproblem's relaxation, where the serving weight was 1
 * @param relaxedBound what those multipliers prove
 * @param reducedCosts by resource. A solution that uses one with a positive reduced cost, or leaves
 *     out one with a negative, costs at least its size more than {@code relaxedBound}
 */
public record Solution(
    boolean[] used,
    double cost,
    double bound,
    double[] multipliers,
    double relaxedBound,
    double[] reducedCosts) {}
