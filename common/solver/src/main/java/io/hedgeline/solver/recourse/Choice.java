package io.hedgeline.solver.recourse;

import io.hedgeline.model.Budget;

/**
 * What is kept and what is opened late. No resource is both.
 *
 * @param forgone the refunds of the resources kept
 */
public record Choice(
    boolean[] keep, boolean[] open, double opening, double serving, double forgone) {

  /** The recourse cost plus all refunds on offer, which is never negative. */
  double outlay() {
    return opening + serving + forgone;
  }

  double usage(Budget.Cap cap) {
    return cap.usage(opening, serving);
  }

  boolean meets(Budget budget) {
    return budget.allows(opening, serving);
  }

  boolean[] used() {
    boolean[] used = keep.clone();
    for (int i = 0; i < used.length; i++) {
      used[i] |= open[i];
    }
    return used;
  }
}
