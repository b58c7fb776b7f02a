package io.hedgeline.solver.kind;

import java.util.ArrayList;
import java.util.List;

/** What a checker found wrong with an action. */
public final class Findings {
  private final List<String> found = new ArrayList<>();

  public void require(boolean holds, String otherwise) {
    if (!holds) {
      found.add(otherwise);
    }
  }

  public void same(String what, double stated, double recomputed) {
    require(
        Double.isFinite(recomputed) && Math.abs(stated - recomputed) <= 1e-9 * Math.abs(recomputed),
        what + " is stated as " + stated + ", and comes to " + recomputed);
  }

  public List<String> all() {
    return found;
  }
}
