package io.hedgeline.solver.planning;

import static java.lang.Double.POSITIVE_INFINITY;

import io.hedgeline.model.Budget;
import io.hedgeline.model.Resource;
import io.hedgeline.model.Risk;
import io.hedgeline.model.Scenario;
import io.hedgeline.solver.estimation.RiskMeasure;
import io.hedgeline.solver.highs.LinearModel;
import io.hedgeline.solver.highs.Sum;
import io.hedgeline.solver.kind.Subproblem;
import java.util.Arrays;

/**
 * The textbook MIP, with a copy of the recourse for every scenario.
 *
 * <p>With a budget it is only a relaxation of the policy, because it may choose to break a budget
 * that the policy would meet.
 */
final class ExtensiveModel {
  final LinearModel model = new LinearModel();

  /** For each resource, 1 if it is committed. */
  final Sum[] commits;

  /** For each scenario, 1 if it breaks its budget; constant 0 where it has none. */
  private final Sum[] breaks;

  private final Job job;

  ExtensiveModel(Job job) {
    this.job = job;
    commits = new Sum[job.resources()];
    for (int i = 0; i < commits.length; i++) {
      commits[i] = new Sum().plus(model.integer(job.resource(i).fixed() ? 1 : 0, 1), 1);
      model.minimise(commits[i], job.resource(i).cost());
    }
    breaks = new Sum[job.set().size()];
    Sum[] recourse = new Sum[breaks.length];
    Sum violation = new Sum();
    for (int s = 0; s < breaks.length; s++) {
      double probability = job.set().probabilities()[s];
      recourse[s] = addScenario(s);
      model.minimise(recourse[s], (1 - job.measure().weight()) * probability);
      violation.plus(breaks[s], probability);
    }
    Double maxViolation = job.problem().risk().maxViolation();
    if (maxViolation != null) {
      model.atMost(violation, maxViolation * (1 + 1e-9));
    }
    if (job.measure().weight() > 0) {
      addMeasure(recourse);
    }
  }

  private Sum addScenario(int s) {
    Scenario scenario = job.scenario(s);
    double[] latePrices = job.problem().latePrices(scenario);
    Sum[] used = new Sum[commits.length];
    Sum opening = new Sum();
    Sum recourse = new Sum();
    for (int i = 0; i < used.length; i++) {
      Resource resource = job.resource(i);
      int keep = model.binary();
      model.atMost(new Sum().plus(keep, 1).plus(commits[i], -1), 0);
      used[i] = new Sum().plus(keep, 1);
      opening.plus(keep, resource.useCost());
      recourse
          .plus(keep, resource.useCost() + resource.refundAmount())
          .plus(commits[i], -resource.refundAmount());
      if (latePrices[i] < POSITIVE_INFINITY) {
        int open = model.binary();
        used[i].plus(open, 1);
        opening.plus(open, latePrices[i]);
        recourse.plus(open, latePrices[i]);
      }
    }
    Sum serving = Subproblem.of(scenario).addRows(model, used);
    Budget budget = job.problem().budgetIn(scenario);
    breaks[s] = budget.limited() ? new Sum().plus(model.binary(), 1) : new Sum();
    for (Budget.Cap cap : budget.caps()) {
      Sum usage = new Sum().plus(opening, cap.openingWeight()).plus(serving, cap.servingWeight());
      model.atMost(usage.plus(breaks[s], -usage.reach()), cap.allowance());
    }
    return recourse.plus(serving, 1);
  }

  /**
   * A threshold that each scenario stays under, pays to pass (CVaR) or is excused from (quantile).
   */
  private void addMeasure(Sum[] recourse) {
    RiskMeasure measure = job.measure();
    double refundable =
        job.problem().resources().stream().mapToDouble(Resource::refundAmount).sum();
    int threshold = model.continuous(-refundable, POSITIVE_INFINITY);
    model.minimise(new Sum().plus(threshold, 1), measure.weight());
    Sum excused = new Sum();
    Sum excusedCount = new Sum();
    for (int s = 0; s < recourse.length; s++) {
      double probability = job.set().probabilities()[s];
      Sum over = new Sum().plus(recourse[s], 1).plus(threshold, -1);
      if (measure.risk().objective() == Risk.Measure.CVAR) {
        int excess = model.continuous(0, POSITIVE_INFINITY);
        over.plus(excess, -1);
        model.minimise(new Sum().plus(excess, probability), measure.weight() / measure.tail());
      } else if (measure.isQuantile()) {
        int excuse = model.binary();
        over.plus(excuse, -recourse[s].reach() - refundable);
        excused.plus(excuse, probability);
        excusedCount.plus(excuse, 1);
      }
      model.atMost(over, 0);
    }
    if (measure.isQuantile()) {
      model.atMost(
          excused,
          Math.max(0, Arrays.stream(job.set().probabilities()).sum() - measure.risk().level())
              + 1e-9);
      model.atMost(excusedCount, recourse.length - 1);
    }
  }
}
