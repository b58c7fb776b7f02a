package io.hedgeline.solver.planning;

import io.hedgeline.model.InfeasibleException;
import io.hedgeline.model.PlanRequest;
import io.hedgeline.model.PlanResult;
import io.hedgeline.model.Problem;
import io.hedgeline.model.Progress;
import io.hedgeline.model.Scenario;
import io.hedgeline.model.ScenarioSet;
import io.hedgeline.model.Words;
import io.hedgeline.solver.kind.Subproblem;
import io.hedgeline.solver.sampling.Draws;
import io.hedgeline.solver.work.Deadline;
import io.hedgeline.solver.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The way in to planning. */
public final class Planner {
  public static final String AUTO = "auto";
  public static final String EXTENSIVE_FORM = "extensive-form";
  public static final List<String> ALGORITHMS = List.of(AUTO, EXTENSIVE_FORM);

  private Planner() {}

  /**
   * Searches until the gap is proven, the time is up or it is cancelled, and returns the best plan.
   * Unless it is cut short, the result does not depend on the number of threads.
   *
   * @throws InfeasibleException if it is proven that no plan is allowed
   * @throws BadInputException if the algorithm cannot take the problem
   */
  public static PlanResult plan(
      Problem problem,
      PlanRequest request,
      Consumer<Progress> listener,
      BooleanSupplier cancelled) {
    Deadline deadline = Deadline.after(request.timeLimit(), cancelled);
    requireServable(problem);
    ScenarioSet all = problem.uncertainty().scenarios();
    ScenarioSet set =
        request.samples() == 0
            ? all.possible()
            : new Draws(all, request.seed(), Draws.Purpose.PLAN).first(request.samples());
    try (Workers workers = new Workers(request.threads())) {
      Job job =
          new Job(
              problem,
              set,
              new RiskMeasure(problem.risk(), set.probabilities()),
              request.gap(),
              deadline,
              workers);
      Pricer pricer = new Pricer(job);
      Ledger ledger = new Ledger(job, pricer, listener);
      switch (request.algorithm()) {
        case AUTO -> new BranchAndBound(job, pricer, ledger).run();
        case EXTENSIVE_FORM -> ExtensiveForm.run(job, pricer, ledger);
        default -> throw new IllegalArgumentException("no algorithm " + request.algorithm());
      }
      return ledger.close();
    }
  }

  /** Names any demand, in a scenario that can occur, that no resource at all can serve. */
  public static void requireServable(Problem problem) {
    boolean[] all = new boolean[problem.resources().size()];
    Arrays.fill(all, true);
    Set<String> unservable = new LinkedHashSet<>();
    List<String> scenarios = new ArrayList<>();
    for (Scenario scenario : problem.uncertainty().scenarios().possible().scenarios()) {
      List<String> ids = Subproblem.of(scenario).unservable(all);
      unservable.addAll(ids);
      if (!ids.isEmpty()) {
        scenarios.add(scenario.id());
      }
    }
    if (!unservable.isEmpty()) {
      throw new InfeasibleException(
          "nothing can serve "
              + problem.structure().demandNoun()
              + " "
              + Words.some(unservable)
              + ", with demand in scenario "
              + Words.some(scenarios)
              + ". Maybe add a resource that reaches it, or give it a penalty");
    }
  }
}
