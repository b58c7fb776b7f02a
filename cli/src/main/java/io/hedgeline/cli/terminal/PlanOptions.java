package io.hedgeline.cli.terminal;

import io.hedgeline.formats.Json;
import io.hedgeline.formats.Plans;
import io.hedgeline.model.Plan;
import io.hedgeline.model.PlanRequest;
import io.hedgeline.model.document.Draft;
import io.hedgeline.model.document.Fault;
import io.hedgeline.model.document.Faults;
import io.hedgeline.model.document.Field;
import io.hedgeline.model.document.Node;
import io.hedgeline.solver.planning.Planner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to plan. The values are checked by the same code as a request over HTTP. */
public final class PlanOptions {
  private final Map<String, String> given = new LinkedHashMap<>();

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Also write the plan to this file, as JSON.")
  private @Nullable Path out;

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
      description = "Plan on this many draws instead of every scenario.")
  void samples(String value) {
    given.put("samples", value);
  }

  @Option(names = "--seed", paramLabel = "S", description = "Of those draws (default: 1).")
  void seed(String value) {
    given.put("seed", value);
  }

  /** Checks every option, so that a mistake shows before a long search and not after it. */
  public PlanRequest request() {
    Faults faults = new Faults();
    PlanRequest request =
        PlanRequest.defaults()
            .overriddenBy(Field.event(Node.Mapping.ofText(given), faults), Planner.ALGORITHMS);
    Faults named = new Faults();
    faults
        .exception()
        .faults()
        .forEach(
            fault ->
                named.add(
                    new Fault(
                        "",
                        0,
                        "--" + fault.field().replace("timeLimit", "time-limit"),
                        fault.value(),
                        fault.rule(),
                        fault.remedy())));
    if (out != null
        && (Files.isDirectory(out)
            || !Files.isWritable(
                Files.exists(out) ? out : out.toAbsolutePath().resolveSibling(".")))) {
      named.add(
          new Fault(
              "",
              0,
              "--out",
              out.toString(),
              "cannot be written",
              "name a file in a folder that exists"));
    }
    named.throwIfAny();
    return request;
  }

  /** The options that were given, which leaves the rest to the service. */
  public Draft body() {
    Draft all = request().write();
    Draft body = new Draft();
    for (int i = 0; i < all.size(); i++) {
      body.with(all.key(i), given.containsKey(all.key(i)) ? all.value(i) : null);
    }
    return body;
  }

  public void save(Plan plan) throws IOException {
    if (out != null) {
      Files.writeString(out, Json.text(Plans.write(plan)) + "\n");
    }
  }
}
