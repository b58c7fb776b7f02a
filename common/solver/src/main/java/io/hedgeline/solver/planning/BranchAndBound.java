package io.hedgeline.solver.planning;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import io.hedgeline.solver.estimation.RiskMeasure;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm {@code auto}: best-first search over commitments. The Lagrangian dual bounds each
 * node, its fractional plan is rounded and priced with the real policy, and a node with nothing
 * left to decide is priced exactly, so the search also closes what the dual leaves out.
 */
final class BranchAndBound {
  private static final int STEPS_PER_ROUND = 30;
  private static final int MOST_ROUNDS = 200;

  /** A node goes on while a round closes this share of its distance to the cutoff. */
  private static final double ROOT_PROGRESS = 0.03;

  private static final double NODE_PROGRESS = 0.15;

  /** Past this many open nodes, the search goes depth first, which needs no more memory. */
  private static final int MOST_QUEUED = 100_000;

  /** The most memory for the multipliers that open nodes start from. */
  private static final long SAVED_BYTES = 128L << 20;

  /**
   * The plans that agree with some fixings.
   *
   * @param multipliers the parent's, to start from; null if there was no room to keep them
   */
  private record Subtree(
      Fixing[] fixings, double bound, long order, float @Nullable [][] multipliers) {}

  private final Job job;
  private final Pricer pricer;
  private final Ledger ledger;
  private final PlanDual dual;
  private final PriorityQueue<Subtree> queue =
      new PriorityQueue<>(
          Comparator.comparingDouble(Subtree::bound).thenComparingLong(Subtree::order));
  private final Deque<Subtree> dive = new ArrayDeque<>();
  private long created;

  /** The least bound of all that has been set aside. */
  private double discarded = POSITIVE_INFINITY;

  BranchAndBound(Job job, Pricer pricer, Ledger ledger) {
    this.job = job;
    this.pricer = pricer;
    this.ledger = ledger;
    dual = new PlanDual(job);
  }

  void run() {
    Fixing[] root = Dominance.fixings(job, dual.scenarios());
    priceHindsightPlan(root);
    pricer.requirePlan();
    queue.add(new Subtree(root, NEGATIVE_INFINITY, created++, null));
    do {
      Subtree node = dive.isEmpty() ? queue.remove() : dive.pop();
      if (node.bound() >= ledger.cutoff()) {
        discard(node.bound());
      } else {
        ledger.countNode();
        search(node);
      }
      report(POSITIVE_INFINITY);
    } while (!(queue.isEmpty() && dive.isEmpty()) && !job.deadline().passed());
  }

  /** The first plan commits what most scenarios would, if each were certain. */
  private void priceHindsightPlan(Fixing[] fixings) {
    ScenarioDual[] scenarios = dual.scenarios();
    boolean[][] plans = new boolean[scenarios.length][job.resources()];
    job.workers()
        .forEach(
            scenarios.length,
            s -> {
              if (!job.deadline().passed()) {
                plans[s] =
                    scenarios[s].startWithHindsight(job.problem().resources(), job.deadline());
              }
            });
    double[] shares = new double[job.resources()];
    for (int s = 0; s < plans.length; s++) {
      for (int i = 0; i < shares.length; i++) {
        shares[i] += plans[s][i] ? job.set().probabilities()[s] : 0;
      }
    }
    pricer.price(plan(fixings, i -> shares[i] >= 0.5));
  }

  private void search(Subtree node) {
    Fixing[] fixings = node.fixings();
    boolean[] most = plan(fixings, i -> true);
    if (Arrays.stream(fixings).noneMatch(Fixing.FREE::equals)) {
      discard(Math.max(node.bound(), pricer.price(most).bound()));
      return;
    }
    if (ruledOut(most)) {
      return;
    }
    RiskMeasure measure = job.measure();
    double offset =
        measure.isQuantile() ? measure.weight() * pricer.price(most).quantileBound() : 0;
    dual.weigh(measure.weights(pricer.best().costs()));
    float[][] start = node.multipliers();
    for (int s = 0; start != null && s < start.length; s++) {
      dual.scenarios()[s].restore(start[s]);
    }
    Volume volume = new Volume(dual, fixings);
    double wanted = node.order() == 0 ? ROOT_PROGRESS : NODE_PROGRESS;
    for (int round = 0;
        round < MOST_ROUNDS
            && volume.bound() + offset < ledger.cutoff()
            && !job.deadline().passed();
        round++) {
      double before = volume.bound();
      volume.advance(
          STEPS_PER_ROUND, ledger.objective() - offset, ledger.cutoff() - offset, job.deadline());
      report(Math.max(node.bound(), volume.bound() + offset));
      if (node.order() == 0) {
        priceRounding(fixings, volume);
      }
      if (round > (node.order() == 0 ? 3 : 0)
          && volume.bound() - before <= wanted * (ledger.cutoff() - offset - before)) {
        break;
      }
    }
    double relaxed = volume.bound() + offset;
    if (relaxed < ledger.cutoff()) {
      priceRounding(fixings, volume);
    }
    split(fixings, Math.max(node.bound(), relaxed), relaxed, volume);
  }

  /** Committing less never helps to serve demand or to meet a budget. */
  private boolean ruledOut(boolean[] most) {
    if (job.problem().risk().maxViolation() != null) {
      return pricer.price(most).ruledOut();
    }
    return !Arrays.stream(dual.scenarios()).allMatch(scenario -> scenario.servable(most));
  }

  /**
   * Rounds the fractional plan and, if that is not allowed, commits the cheapest resources to it.
   */
  private void priceRounding(Fixing[] fixings, Volume volume) {
    boolean[] rounded = plan(fixings, i -> volume.shares()[i] >= 0.5);
    int[] additions =
        IntStream.range(0, rounded.length)
            .filter(i -> fixings[i] == Fixing.FREE && !rounded[i])
            .boxed()
            .sorted(Comparator.comparingDouble(i -> volume.margins()[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    for (int added = 0; pricer.price(rounded).ruledOut() && added < additions.length; ) {
      for (int end = Math.min(additions.length, added + 1 + added / 2); added < end; added++) {
        rounded[additions[added]] = true;
      }
    }
  }

  /** Fixes what the margins decide, and branches on the least decided resource. */
  private void split(Fixing[] fixings, double bound, double relaxed, Volume volume) {
    if (bound >= ledger.cutoff()) {
      discard(bound);
      return;
    }
    int chosen = -1;
    double chosenScore = -1;
    for (int i = 0; i < fixings.length; i++) {
      if (fixings[i] == Fixing.FREE) {
        double margin = volume.margins()[i];
        double share = volume.shares()[i];
        double score = share * (1 - share) * (job.resource(i).cost() + Double.MIN_NORMAL);
        if (relaxed + Math.abs(margin) >= ledger.cutoff()) {
          discard(relaxed + Math.abs(margin));
          fixings[i] = margin < 0 ? Fixing.COMMITTED : Fixing.EXCLUDED;
        } else if (score > chosenScore) {
          chosen = i;
          chosenScore = score;
        }
      }
    }
    if (chosen < 0) {
      enqueue(fixings, bound, null);
      return;
    }
    boolean room =
        (queue.size() + dive.size() + 1L) * (dual.size() + 4L * job.set().size()) * Float.BYTES
            < SAVED_BYTES;
    float[][] multipliers =
        room
            ? Arrays.stream(dual.scenarios()).map(ScenarioDual::save).toArray(float[][]::new)
            : null;
    double margin = volume.margins()[chosen];
    for (Fixing side : List.of(Fixing.COMMITTED, Fixing.EXCLUDED)) {
      Fixing[] child = fixings.clone();
      child[chosen] = side;
      enqueue(
          child,
          Math.max(bound, relaxed + Math.max(0, side == Fixing.COMMITTED ? margin : -margin)),
          multipliers);
    }
  }

  private void enqueue(Fixing[] fixings, double bound, float @Nullable [][] multipliers) {
    Subtree node = new Subtree(fixings, bound, created++, multipliers);
    if (queue.size() < MOST_QUEUED
        && (long) queue.size() * fixings.length * Integer.BYTES < SAVED_BYTES / 2) {
      queue.add(node);
    } else {
      dive.push(node);
    }
  }

  private void discard(double bound) {
    discarded = Math.min(discarded, bound);
  }

  private void report(double inHand) {
    double least =
        Math.min(
            Math.min(discarded, inHand),
            queue.isEmpty() ? POSITIVE_INFINITY : queue.element().bound());
    for (Subtree node : dive) {
      least = Math.min(least, node.bound());
    }
    ledger.prove(least);
  }

  private static boolean[] plan(Fixing[] fixings, IntPredicate commitsFree) {
    boolean[] plan = new boolean[fixings.length];
    for (int i = 0; i < plan.length; i++) {
      plan[i] = fixings[i] == Fixing.FREE ? commitsFree.test(i) : fixings[i] == Fixing.COMMITTED;
    }
    return plan;
  }
}
