package io.hedgeline.solver;

import io.hedgeline.model.ProblemKind;
import io.hedgeline.solver.facilitylocation.FacilityLocationKind;
import java.util.List;

/** The one place where a problem kind is registered. */
public final class Kinds {
  public static final List<ProblemKind> ALL = List.of(new FacilityLocationKind());

  private Kinds() {}
}
