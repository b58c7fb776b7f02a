package io.hedgeline.solver.sampling;

import io.hedgeline.model.Scenario;
import io.hedgeline.model.ScenarioSet;
import java.util.Arrays;
import org.apache.commons.rng.core.source64.SplitMix64;

/** Draws from a scenario set. Each draw depends on the seed, the purpose and its index alone. */
public final class Draws {
  /** How many scenarios are emitted when no count is given. */
  public static final int DEFAULT_COUNT = 100;

  /** Streams for different purposes are independent. The numbers are part of what a seed means. */
  public enum Purpose {
    EMIT(1),
    PLAN(2);

    private final long code;

    Purpose(long code) {
      this.code = code;
    }
  }

  private final ScenarioSet set;
  private final double[] cumulative;
  private final long stream;

  public Draws(ScenarioSet from, long seed, Purpose purpose) {
    set = from.possible();
    cumulative = set.probabilities().clone();
    for (int s = 1; s < cumulative.length; s++) {
      cumulative[s] += cumulative[s - 1];
    }
    stream = mix(mix(seed) ^ purpose.code);
  }

  private static long mix(long value) {
    return new SplitMix64(value).nextLong();
  }

  private int position(long index) {
    double point =
        new SplitMix64(mix(stream ^ mix(index))).nextDouble() * cumulative[cumulative.length - 1];
    int found = Arrays.binarySearch(cumulative, point);
    return Math.min(found >= 0 ? found + 1 : -found - 1, cumulative.length - 1);
  }

  /** Draw {@code index}, from 0. Its id is the drawn scenario's, with the draw's number added. */
  public Scenario draw(long index) {
    Scenario drawn = set.scenarios().get(position(index));
    return drawn.renamed(drawn.id() + "#" + (index + 1));
  }

  /**
   * The first draws as a set, in which a scenario drawn twice stands once with twice the weight.
   */
  public ScenarioSet first(int count) {
    double[] shares = new double[set.size()];
    for (int index = 0; index < count; index++) {
      shares[position(index)]++;
    }
    return new ScenarioSet(
            set.scenarios(), Arrays.stream(shares).map(times -> times / count).toArray())
        .possible();
  }
}
