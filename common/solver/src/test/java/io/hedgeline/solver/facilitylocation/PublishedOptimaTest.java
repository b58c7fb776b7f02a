package io.hedgeline.solver.facilitylocation;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hedgeline.solver.kind.Effort;
import io.hedgeline.solver.kind.Solution;
import io.hedgeline.solver.work.Deadline;
import io.hedgeline.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The OR-Library instances of J. E. Beasley and the M* instances of Kratica et al. */
class PublishedOptimaTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "cap71.txt",
        "cap72.txt",
        "cap101.txt",
        "cap104.txt",
        "cap131.txt",
        "cap134.txt",
        "capa.txt",
        "capb.txt",
        "MO1",
        "MO2"
      })
  void theKernelProvesThePublishedOptimum(String name) throws IOException {
    Path folder = Checkout.shared("data/orlib-ufl");
    double published =
        Files.readAllLines(folder.resolve("optima.tsv")).stream()
            .map(line -> line.split("\t", -1))
            .filter(row -> row[0].equals(name))
            .mapToDouble(row -> Double.parseDouble(row[1]))
            .findFirst()
            .orElseThrow();
    Iterator<String> words =
        Pattern.compile("\\s+")
            .splitAsStream(Files.readString(folder.resolve(name)).strip())
            .iterator();
    double[] prices = new double[Integer.parseInt(words.next())];
    int clients = Integer.parseInt(words.next());
    for (int i = 0; i < prices.length; i++) {
      words.next();
      prices[i] = Double.parseDouble(words.next());
    }
    Costs costs =
        new Costs(
            prices.length,
            new int[clients][],
            new double[clients][],
            new double[clients],
            new double[clients]);
    for (int j = 0; j < clients; j++) {
      words.next();
      Reach reach =
          Reach.sorted(
              IntStream.range(0, prices.length).toArray(),
              DoubleStream.generate(() -> Double.parseDouble(words.next()))
                  .limit(prices.length)
                  .toArray());
      costs.facilities()[j] = reach.facilities();
      costs.unitCosts()[j] = reach.unitCosts();
      costs.weights()[j] = 1;
      costs.ceilings()[j] = POSITIVE_INFINITY;
    }
    Solution solution =
        new Kernel(costs, prices, new Effort(1e-9, Integer.MAX_VALUE, Deadline.NEVER)).solve(null);
    assertThat(solution.cost()).isCloseTo(published, within(0.01));
    assertThat(solution.bound()).isCloseTo(published, within(0.02));
  }
}
