package io.hedgeline.solver.planning;

import io.hedgeline.model.PlanRequest;
import io.hedgeline.model.PlanResult;
import io.hedgeline.model.Problem;
import io.hedgeline.model.Progress;
import io.hedgeline.model.Sample;
import io.hedgeline.model.ScenarioSet;
import io.hedgeline.solver.estimation.RiskMeasure;
import io.hedgeline.solver.estimation.Trial;
import io.hedgeline.solver.recourse.Commitment;
import io.hedgeline.solver.work.Deadline;
import io.hedgeline.solver.work.Workers;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Solves one problem on whichever scenarios it is handed, within one request's time and threads.
 */
record Search(
    Problem problem,
    PlanRequest request,
    Deadline deadline,
    Workers workers,
    Consumer<Progress> listener) {
  /**
   * Searches until the gap is proven, or this share of the remaining time is used.
   *
   * @param stage what progress reports call this search, if it is one of several
   */
  PlanResult solve(ScenarioSet set, double gap, double share, @Nullable String stage) {
    Job job =
        new Job(
            problem,
            set,
            new RiskMeasure(problem.risk(), set.probabilities()),
            gap,
            deadline.share(share),
            workers);
    Pricer pricer = new Pricer(job);
    Ledger ledger =
        new Ledger(
            job,
            pricer,
            now ->
                listener.accept(
                    new Progress(
                        deadline.elapsed(),
                        now.nodes(),
                        now.lowerBound(),
                        now.objective(),
                        stage)));
    switch (request.algorithm()) {
      case Planner.AUTO -> new BranchAndBound(job, pricer, ledger).run();
      case Planner.EXTENSIVE_FORM -> ExtensiveForm.run(job, pricer, ledger);
      default -> throw new IllegalArgumentException("no algorithm " + request.algorithm());
    }
    return ledger.close();
  }

  Trial trial(List<String> commit, Sample sample) {
    return new Trial(Commitment.of(problem, commit), sample, workers, deadline);
  }

  double confidence() {
    return request.assurance().confidence();
  }

  /** Why work that the deadline cut short has ended. */
  PlanResult.Stop cut() {
    return deadline.cancelled() ? PlanResult.Stop.CANCELLED : PlanResult.Stop.TIME_LIMIT;
  }
}
