package io.hedgeline.solver.planning;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static java.util.Objects.requireNonNull;

import io.hedgeline.model.Budget;
import io.hedgeline.model.InfeasibleException;
import io.hedgeline.model.Risk;
import io.hedgeline.model.Words;
import io.hedgeline.solver.estimation.RiskMeasure;
import io.hedgeline.solver.recourse.Commitment;
import io.hedgeline.solver.recourse.Decision;
import io.hedgeline.solver.recourse.Recourse;
import io.hedgeline.solver.work.Deadline;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Prices plans by running the policy on every scenario, and keeps the best that is allowed. */
final class Pricer {
  private static final int MOST_REMEMBERED = 100_000;

  /**
   * What pricing a plan showed.
   *
   * @param ruledOut it is proven to leave demand unserved or to break {@code maxViolation}. So then
   *     does any plan that commits less
   * @param bound a proven lower bound on its objective; infinite if it is ruled out
   * @param quantileBound a lower bound on the quantile, for it and any plan that commits less
   */
  record Price(boolean ruledOut, double bound, double quantileBound) {
    static final Price RULED_OUT = new Price(true, POSITIVE_INFINITY, POSITIVE_INFINITY);
    static final Price UNKNOWN = new Price(false, NEGATIVE_INFINITY, NEGATIVE_INFINITY);
  }

  /** A plan with its decision in every scenario. */
  record Priced(Commitment plan, Decision[] decisions, double objective) {
    double[] costs() {
      return Arrays.stream(decisions).mapToDouble(Decision::recourse).toArray();
    }
  }

  private final Job job;
  private final Map<BitSet, Price> known = new HashMap<>();
  private @Nullable Priced best;

  Pricer(Job job) {
    this.job = job;
  }

  Priced best() {
    return requireNonNull(best);
  }

  Price price(boolean[] chosen) {
    return price(chosen, job.deadline());
  }

  /** Prices a plan within a deadline of its own. */
  Price price(boolean[] chosen, Deadline deadline) {
    Commitment plan = new Commitment(job.problem(), chosen);
    BitSet key = new BitSet();
    IntStream.range(0, chosen.length).filter(plan::commits).forEach(key::set);
    if (known.size() == MOST_REMEMBERED) {
      known.clear();
    }
    return known.computeIfAbsent(key, unused -> price(plan, deadline));
  }

  /** Makes sure that there is a best plan, by committing everything if need be. */
  void requirePlan() {
    if (best != null) {
      return;
    }
    boolean ruledOut = price(job.problem().everything()).ruledOut();
    if (ruledOut) {
      throw new InfeasibleException(leastViolation());
    }
    if (best == null) {
      throw Planner.stoppedEarly("it found a plan within risk.maxViolation, and there may be one");
    }
  }

  /**
   * Committing more never breaks a budget that could be met, so committing all breaks the fewest.
   */
  private String leastViolation() {
    Decision[] decisions =
        requireNonNull(
            decide(new Commitment(job.problem(), job.problem().everything()), job.deadline()));
    List<String> exceeded =
        IntStream.range(0, decisions.length)
            .filter(s -> decisions[s].budgetStatus() == Budget.Status.EXCEEDED)
            .mapToObj(s -> job.scenario(s).id())
            .toList();
    return "no plan meets risk.maxViolation "
        + Words.number(requireNonNull(job.problem().risk().maxViolation()))
        + ": even with every resource committed, the budget is exceeded with probability "
        + Words.number(probability(decisions, Budget.Status.EXCEEDED::equals))
        + ", in scenario "
        + Words.some(exceeded);
  }

  double probability(Decision[] decisions, Predicate<Budget.Status> counted) {
    return IntStream.range(0, decisions.length)
        .filter(s -> counted.test(decisions[s].budgetStatus()))
        .mapToDouble(s -> job.set().probabilities()[s])
        .sum();
  }

  private Price price(Commitment plan, Deadline deadline) {
    Decision[] decisions = decide(plan, deadline);
    if (best != null && deadline.passed()) {
      return Price.UNKNOWN;
    }
    if (decisions == null) {
      return Price.RULED_OUT;
    }
    Risk risk = job.problem().risk();
    if (!risk.tolerates(probability(decisions, Budget.Status.EXCEEDED::equals))) {
      return Price.RULED_OUT;
    }
    RiskMeasure measure = job.measure();
    double objective = plan.firstStage() + measure.of(column(decisions, Decision::recourse));
    boolean allowed = risk.tolerates(probability(decisions, Budget.Status::violated));
    if (allowed && (best == null || objective < best.objective())) {
      best = new Priced(plan, decisions, objective);
    }
    return new Price(
        false,
        plan.firstStage() + measure.of(column(decisions, Decision::bound)),
        measure.isQuantile() ? measure.quantile(column(decisions, Decision::unlimitedBound)) : 0);
  }

  private static double[] column(Decision[] decisions, ToDoubleFunction<Decision> figure) {
    return Arrays.stream(decisions).mapToDouble(figure).toArray();
  }

  /** Null if a scenario cannot be served, or if time ran out and there is already a plan. */
  private Decision @Nullable [] decide(Commitment plan, Deadline deadline) {
    Decision[] decisions = new Decision[job.set().size()];
    AtomicBoolean abandoned = new AtomicBoolean();
    job.workers()
        .forEach(
            decisions.length,
            s -> {
              Decision decision =
                  abandoned.get() || (best != null && deadline.passed())
                      ? null
                      : Recourse.decide(plan, job.scenario(s), deadline);
              if (decision == null) {
                abandoned.set(true);
              } else {
                decisions[s] = decision;
              }
            });
    return abandoned.get() ? null : decisions;
  }
}
