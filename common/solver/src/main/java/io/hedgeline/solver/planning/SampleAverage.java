package io.hedgeline.solver.planning;

import static java.util.Objects.requireNonNull;

import io.hedgeline.model.Assurance;
import io.hedgeline.model.Estimate;
import io.hedgeline.model.InfeasibleException;
import io.hedgeline.model.PlanRequest;
import io.hedgeline.model.PlanResult;
import io.hedgeline.model.Risk;
import io.hedgeline.model.Sample;
import io.hedgeline.model.Sampling;
import io.hedgeline.model.document.BadInputException;
import io.hedgeline.solver.estimation.RiskMeasure;
import io.hedgeline.solver.estimation.Trial;
import io.hedgeline.solver.sampling.Draws;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Sample average approximation, for demand that can only be sampled.
 *
 * <p>A round solves some independent samples, picks the best of their plans on one common sample,
 * and then estimates its cost and its optimality gap, each on draws of their own. While the gap's
 * bound misses the target, the sample doubles. Round k may err with 1 / (k (k + 1)) of the allowed
 * probability, so that stopping at the first good round keeps the stated confidence.
 */
final class SampleAverage {
  private static final int FIRST_SAMPLES = 400;
  private static final double USUAL_TARGET = 0.005;
  private static final int LEAST_FRESH = 2000;
  private static final double FIRST_SHARE = 0.8;

  /** Each round has this many streams of each purpose to itself. */
  private static final int STREAMS_PER_ROUND = 1000;

  private final Search search;
  private final Draws draws;
  private final Assurance assurance;
  private final @Nullable Double target;

  /** The last round that was finished or, until there is one, as much as the first has found. */
  private @Nullable PlanResult best;

  private boolean roomToGrow;

  /** Those of the present round that have been solved. */
  private int replications;

  SampleAverage(Search search) {
    this.search = search;
    PlanRequest request = search.request();
    draws = new Draws(search.problem(), request.seed(), search.deadline()::passed);
    assurance = request.assurance();
    target =
        assurance.targetGap() == null && request.samples() == 0
            ? Double.valueOf(USUAL_TARGET)
            : assurance.targetGap();
  }

  PlanResult run() {
    int samples =
        search.request().samples() == 0
            ? Math.min(FIRST_SAMPLES, assurance.maxSamples())
            : search.request().samples();
    try {
      for (int round = 1; ; round++) {
        PlanResult result = round(round, samples);
        best = result;
        boolean done =
            target == null
                || requireNonNull(result.sampling()).targetMet()
                || GapInterval.obstacle(search.problem().risk()) != null;
        if (done || samples >= assurance.maxSamples() || !roomToGrow) {
          return search.deadline().passed() ? result.stopped(search.cut()) : result;
        }
        samples = Math.min(2 * samples, assurance.maxSamples());
      }
    } catch (CancellationException e) {
      if (best == null) {
        throw Planner.stoppedEarly("it had drawn a sample");
      }
      return best.stopped(search.cut());
    }
  }

  private PlanResult round(int round, int samples) {
    int streams = (round - 1) * STREAMS_PER_ROUND;
    int fresh = Math.max(LEAST_FRESH, samples);
    PlanResult chosen = select(candidates(round, samples), streams, fresh);
    Trial trial =
        search.trial(chosen.commit(), draws.sample(Draws.Purpose.ESTIMATE, streams, fresh));
    PlanResult estimated =
        chosen.with(trial.estimate(Estimate.Basis.FRESH_DRAWS, search.confidence()));
    keepIfFirst(round, estimated, samples);

    String reason = GapInterval.obstacle(search.problem().risk());
    Sampling.Gap gap = null;
    if (reason == null) {
      double error = (1 - search.confidence()) / (target == null ? 1 : round * (round + 1));
      double batchGap =
          target == null ? search.request().gap() : Math.min(search.request().gap(), target / 4);
      gap =
          trial.infeasibleRate() > 0
              ? null
              : GapInterval.of(search, draws, trial, samples, streams, batchGap, 1 - error);
      reason = gap == null ? "the plan cannot serve some of the fresh draws" : null;
    }
    return estimated.with(new Sampling(samples, replications, round, gap, reason, target));
  }

  private void keepIfFirst(int round, PlanResult partial, int samples) {
    if (round == 1) {
      best =
          partial.with(
              new Sampling(
                  samples,
                  replications,
                  round,
                  null,
                  "the search was stopped before it had one",
                  target));
    }
  }

  /**
   * The distinct plans of this round's replications. One good plan is worth more than several that
   * were cut short, so the very first may take most of the time, and if it needs all that it is the
   * only one. The others share half of what is left.
   */
  private Collection<PlanResult> candidates(int round, int samples) {
    Map<List<String>, PlanResult> candidates = new LinkedHashMap<>();
    int count = assurance.replications();
    for (int k = 0; k < count; k++) {
      Sample sample =
          draws.sample(Draws.Purpose.PLAN, (round - 1) * STREAMS_PER_ROUND + k, samples);
      roomToGrow = draws.roomFor(Math.min(2L * samples, assurance.maxSamples()), sample);
      PlanResult result;
      try {
        Planner.requireServable(search.problem(), sample.set());
        result =
            search.solve(
                sample.set(),
                search.request().gap(),
                best == null ? FIRST_SHARE : 1.0 / (2 * count - k),
                samples + " draws, replication " + (k + 1) + " of " + count);
      } catch (InfeasibleException e) {
        throw new InfeasibleException("on a sample of " + samples + " draws, " + e.getMessage());
      } catch (BadInputException e) {
        throw best != null && search.deadline().passed() ? new CancellationException() : e;
      }
      replications = k + 1;
      candidates.putIfAbsent(result.commit(), result);
      if (best == null) {
        keepIfFirst(round, result, samples);
        if (result.stop() == PlanResult.Stop.TIME_LIMIT) {
          break;
        }
      }
    }
    if (round > 1) {
      candidates.putIfAbsent(requireNonNull(best).commit(), best);
    }
    return candidates.values();
  }

  /**
   * Serving all demand comes first, then keeping to {@code maxViolation}, and then the objective.
   */
  private PlanResult select(Collection<PlanResult> candidates, int stream, int size) {
    if (candidates.size() == 1) {
      return candidates.iterator().next();
    }
    Sample common = draws.sample(Draws.Purpose.SELECT, stream, size);
    Risk risk = search.problem().risk();
    record Scored(PlanResult plan, double infeasible, double excess, double objective) {}
    return candidates.stream()
        .map(
            plan -> {
              Trial trial = search.trial(plan.commit(), common);
              double[] costs = trial.recourse();
              return new Scored(
                  plan,
                  trial.infeasibleRate(),
                  risk.tolerates(trial.violationRate()) ? 0 : trial.violationRate(),
                  costs.length == 0
                      ? 0
                      : plan.firstStage() + new RiskMeasure(risk, trial.weights()).of(costs));
            })
        .min(
            Comparator.comparingDouble(Scored::infeasible)
                .thenComparingDouble(Scored::excess)
                .thenComparingDouble(Scored::objective))
        .orElseThrow()
        .plan();
  }
}
