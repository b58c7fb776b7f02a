package io.hedgeline.solver.planning;

import static java.lang.Double.POSITIVE_INFINITY;

import io.hedgeline.solver.kind.Subproblem;
import java.util.Arrays;

/**
 * The Lagrangian dual of the whole plan, with the demand rows of every scenario priced.
 *
 * <p>What is left splits by resource: commit it, and then in each scenario keep it or take its
 * refund, or do not, and open it late where that pays. Budgets are left out, which keeps the value
 * a lower bound. Scenarios are summed in fixed blocks, so the thread count never changes a result.
 */
final class PlanDual {
  private static final int MOST_BLOCKS = 64;
  private static final int MULTIPLIERS_PER_BLOCK = 1500;

  private final Job job;
  private final ScenarioDual[] scenarios;
  private final Block[] blocks;
  private final long size;
  private final double[] keepPrices;
  private final double[] relaxedKeepPrices;
  private final double[] margins;
  private double[] weights;

  private static final class Block {
    final int from;
    final int to;
    final double[] ifCommitted;
    final double[] ifNot;
    final double[] used;
    final double[] products = new double[3];
    double offers;

    Block(int from, int to, int resources) {
      this.from = from;
      this.to = to;
      ifCommitted = new double[resources];
      ifNot = new double[resources];
      used = new double[resources];
    }
  }

  PlanDual(Job job) {
    this.job = job;
    scenarios =
        job.set().scenarios().stream()
            .map(scenario -> new ScenarioDual(job.problem(), scenario))
            .toArray(ScenarioDual[]::new);
    size =
        job.set().scenarios().stream()
            .mapToLong(scenario -> Subproblem.of(scenario).relaxation().ceilings().length)
            .sum();
    blocks =
        new Block
            [(int)
                Math.min(
                    Math.min(MOST_BLOCKS, scenarios.length), 1 + size / MULTIPLIERS_PER_BLOCK)];
    Arrays.setAll(
        blocks,
        b ->
            new Block(
                b * scenarios.length / blocks.length,
                (b + 1) * scenarios.length / blocks.length,
                job.resources()));
    keepPrices =
        job.problem().resources().stream()
            .mapToDouble(resource -> resource.useCost() + resource.refundAmount())
            .toArray();
    relaxedKeepPrices = new double[job.resources()];
    margins = new double[job.resources()];
    weights = job.set().probabilities();
  }

  ScenarioDual[] scenarios() {
    return scenarios;
  }

  /** The number of multipliers. */
  long size() {
    return size;
  }

  void weigh(double[] scenarioWeights) {
    weights = scenarioWeights;
  }

  /** What committing each resource adds to the value at the last point tried. */
  double[] margins() {
    return margins;
  }

  /** Whether the relaxation commits the resource at the last point tried. */
  boolean commits(int resource) {
    return relaxedKeepPrices[resource] < POSITIVE_INFINITY;
  }

  /**
   * Tries a point, as {@link ScenarioDual#step} describes, and returns the bound that it proves.
   */
  double step(double blend, double length, Fixing[] fixings) {
    job.workers()
        .forEach(
            blocks.length,
            b -> {
              Block block = blocks[b];
              Arrays.fill(block.ifCommitted, 0);
              Arrays.fill(block.ifNot, 0);
              double offers = 0;
              for (int s = block.from; s < block.to; s++) {
                offers +=
                    weights[s]
                        * scenarios[s].step(
                            blend, length, weights[s], keepPrices, block.ifCommitted, block.ifNot);
              }
              block.offers = offers;
            });
    double mass = 0;
    for (double weight : weights) {
      mass += weight;
    }
    double value = 0;
    for (Block block : blocks) {
      value += block.offers;
    }
    for (int i = 0; i < margins.length; i++) {
      double committed = job.resource(i).cost() - mass * job.resource(i).refundAmount();
      double uncommitted = 0;
      for (Block block : blocks) {
        committed += block.ifCommitted[i];
        uncommitted += block.ifNot[i];
      }
      margins[i] = committed - uncommitted;
      boolean commits = fixings[i] == Fixing.FREE ? margins[i] < 0 : fixings[i] == Fixing.COMMITTED;
      relaxedKeepPrices[i] = commits ? keepPrices[i] : POSITIVE_INFINITY;
      value += commits ? committed : uncommitted;
    }
    return value;
  }

  /** The products of {@link ScenarioDual#differentiate}, over all scenarios. */
  double[] differentiate() {
    job.workers()
        .forEach(
            blocks.length,
            b -> {
              Block block = blocks[b];
              Arrays.fill(block.products, 0);
              for (int s = block.from; s < block.to; s++) {
                scenarios[s].differentiate(
                    weights[s], relaxedKeepPrices, block.used, block.products);
              }
            });
    double[] products = new double[3];
    for (Block block : blocks) {
      Arrays.setAll(products, k -> products[k] + block.products[k]);
    }
    return products;
  }

  void accept() {
    for (ScenarioDual scenario : scenarios) {
      scenario.accept();
    }
  }
}
