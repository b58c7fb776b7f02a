package io.hedgeline.cli.terminal;

import io.hedgeline.model.PlanRequest;
import io.hedgeline.model.document.Fault;
import io.hedgeline.model.document.Faults;
import io.hedgeline.model.document.Field;
import io.hedgeline.model.document.Node;
import io.hedgeline.solver.planning.Planner;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Option;

/** How to plan or evaluate. The values are checked by the same code as a request over HTTP. */
public final class RequestOptions {
  private final Map<String, String> given = new LinkedHashMap<>();

  @Option(
      names = "--gap",
      paramLabel = "SHARE",
      description = "Stop at this proven gap; 0 is exact (default: 0.001).")
  void gap(String value) {
    given.put("gap", value);
  }

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Stop then, with the best plan so far.")
  void timeLimit(String value) {
    given.put("timeLimit", value);
  }

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      description = "auto (the default), or extensive-form, the reference.")
  void algorithm(String value) {
    given.put("algorithm", value);
  }

  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each processor.")
  void threads(String value) {
    given.put("threads", value);
  }

  @Option(
      names = "--samples",
      paramLabel = "N",
      description =
          "Use this many draws. By default every scenario is used; of sampled demand, plan takes 400 and more as needed, and evaluate 2000.")
  void samples(String value) {
    given.put("samples", value);
  }

  @Option(names = "--seed", paramLabel = "S", description = "Of those draws (default: 1).")
  void seed(String value) {
    given.put("seed", value);
  }

  @Option(
      names = "--confidence",
      paramLabel = "SHARE",
      description = "Of every interval (default: 0.95).")
  void confidence(String value) {
    given.put("confidence", value);
  }

  @Option(
      names = "--holdout",
      paramLabel = "SHARE",
      description = "The end of a history that the backtest scores on; 0 for none (default: 0.25).")
  void holdout(String value) {
    given.put("holdout", value);
  }

  void set(String key, String value) {
    given.put(key, value);
  }

  /** Checks every option, so that a mistake shows before a long search and not after it. */
  public PlanRequest request() {
    return request(new Faults());
  }

  /** The same, and it throws with the faults of other options too. */
  PlanRequest request(Faults named) {
    Faults faults = new Faults();
    PlanRequest request =
        PlanRequest.defaults()
            .overriddenBy(Field.event(Node.Mapping.ofText(given), faults), Planner.ALGORITHMS);

    for (Fault fault : faults.exception().faults()) {
      String flag = "--" + fault.field().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
      named.add(new Fault("", 0, flag, fault.value(), fault.rule(), fault.remedy()));
    }
    named.throwIfAny();
    return request;
  }

  boolean gives(String key) {
    return given.containsKey(key);
  }
}
