package io.hedgeline.solver.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hedgeline.model.Scenario;
import io.hedgeline.model.ScenarioSet;
import io.hedgeline.solver.Problems;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DrawsTest {
  private static final ScenarioSet SET =
      new ScenarioSet(
          Problems.hard(1, 3, 3).uncertainty().scenarios().scenarios(),
          new double[] {0.75, 0, 0.25});

  private static List<String> ids(long seed, Draws.Purpose purpose) {
    Draws draws = new Draws(SET, seed, purpose);
    return LongStream.range(0, 50).mapToObj(index -> draws.draw(index).id()).toList();
  }

  @Test
  void drawsDependOnTheSeedAndThePurposeAlone() {
    assertThat(ids(1, Draws.Purpose.EMIT))
        .doesNotHaveDuplicates()
        .isEqualTo(ids(1, Draws.Purpose.EMIT))
        .isNotEqualTo(ids(2, Draws.Purpose.EMIT))
        .isNotEqualTo(ids(1, Draws.Purpose.PLAN));
  }

  @Test
  void drawsFollowTheProbabilities() {
    ScenarioSet drawn = new Draws(SET, 1, Draws.Purpose.PLAN).first(40_000);
    assertThat(drawn.scenarios()).extracting(Scenario::id).containsExactly("s0", "s2");
    assertThat(drawn.probabilities()).containsExactly(new double[] {0.75, 0.25}, within(0.01));
  }
}
