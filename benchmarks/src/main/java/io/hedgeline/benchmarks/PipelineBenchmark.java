package io.hedgeline.benchmarks;

import static java.lang.Double.POSITIVE_INFINITY;

import io.hedgeline.cli.remote.Api;
import io.hedgeline.cli.remote.Submission;
import io.hedgeline.cli.stack.Child;
import io.hedgeline.cli.stack.Pipeline;
import io.hedgeline.cli.stack.Ports;
import io.hedgeline.cli.stack.StackOptions;
import io.hedgeline.cli.terminal.Signals;
import io.hedgeline.cli.terminal.Terminal;
import io.hedgeline.model.Problem;
import io.hedgeline.model.document.Draft;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import picocli.CommandLine;

/** The pipeline as {@code up} runs it, against a relay on the same broker, in alternate rounds. */
final class PipelineBenchmark {
  private static final int ROUNDS = 5;
  private static final int BURST = 100_000;
  private static final int STEADY_RATE = 1000;
  private static final int STEADY_SECONDS = 15;
  private static final int PARTITIONS = 8;

  private record Round(Load.Result ours, Load.Result relay) {}

  private final Problem problem;
  private final Scratch scratch;
  private final Report report;

  PipelineBenchmark(Problem problem, Scratch scratch, Report report) {
    this.problem = problem;
    this.scratch = scratch;
    this.report = report;
  }

  void run() throws IOException, InterruptedException, ExecutionException {
    int port = Ports.freeRun();
    StackOptions options =
        CommandLine.populateCommand(
            new StackOptions(), "--port=" + port, "--kafka-port=" + (port + 3));
    Terminal terminal =
        new Terminal(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            System.err,
            Signals.none());
    try (Pipeline pipeline = new Pipeline(options, scratch.folder.resolve("data"), terminal)) {
      pipeline.start();
      Set<Long> children = children();
      Submission.run(terminal, new Api(pipeline.firstStage(), null), problem, new Draft(), true);
      try (Admin admin = Admin.create(Map.of("bootstrap.servers", pipeline.kafka()))) {
        admin
            .createTopics(
                Stream.of(Relay.IN, Relay.OUT)
                    .map(name -> new NewTopic(name, PARTITIONS, (short) 1))
                    .toList())
            .all()
            .get();
      }
      Child relay =
          new Child(
              "relay",
              List.of(
                  "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                  "-cp",
                  System.getProperty("java.class.path"),
                  Relay.class.getName(),
                  pipeline.kafka()),
              scratch.folder);
      try {
        measure(new Load(pipeline.kafka(), problem));
      } finally {
        Child.stop(List.of(relay));
      }
      boolean same = children().equals(children);
      report.target(
          "Each service in a 512 MB heap, throughout",
          same ? "none restarted" : "one restarted",
          "",
          same ? "fits" : "fails",
          "fits",
          same);
    }
  }

  private static Set<Long> children() {
    return ProcessHandle.current().children().map(ProcessHandle::pid).collect(Collectors.toSet());
  }

  private void measure(Load load) {
    List<Round> bursts = rounds(load, BURST, POSITIVE_INFINITY);
    compare(
        "Throughput, exactly once",
        bursts,
        Load.Result::perSecond,
        " a second",
        "0.35x or more",
        ratio -> ratio >= 0.35);
    List<Round> steady = rounds(load, STEADY_RATE * STEADY_SECONDS, STEADY_RATE);
    compare(
        "p99 latency at 1,000 a second",
        steady,
        Load.Result::p99Millis,
        " ms",
        "1.5x or less",
        ratio -> ratio <= 1.5);
    compare(
        "Median latency at 1,000 a second",
        steady,
        Load.Result::medianMillis,
        " ms",
        "",
        ratio -> true);
  }

  /** The first two rounds let every JVM compile, and are not counted. */
  private static List<Round> rounds(Load load, int count, double rate) {
    List<Round> rounds = new ArrayList<>();
    for (int round = -2; round < ROUNDS; round++) {
      rounds.add(
          new Round(
              load.run("hedgeline.scenarios", "hedgeline.actions", count, rate),
              load.run(Relay.IN, Relay.OUT, count, rate)));
      System.err.println(rounds.get(rounds.size() - 1));
    }
    return rounds.subList(2, rounds.size());
  }

  private void compare(
      String measure,
      List<Round> rounds,
      ToDoubleFunction<Load.Result> figure,
      String unit,
      String target,
      DoublePredicate meets) {
    double ours = Report.median(rounds.stream().map(Round::ours).mapToDouble(figure));
    double relay = Report.median(rounds.stream().map(Round::relay).mapToDouble(figure));
    double[] ratios =
        rounds.stream()
            .mapToDouble(
                round -> figure.applyAsDouble(round.ours()) / figure.applyAsDouble(round.relay()))
            .sorted()
            .toArray();
    String result =
        Report.number(ours / relay, 2, "x (rounds: ")
            + Report.number(ratios[0], 2, " to ")
            + Report.number(ratios[ratios.length - 1], 2, ")");
    if (target.isEmpty()) {
      report.figure(measure, Report.number(ours, 0, unit), Report.number(relay, 0, unit), result);
    } else {
      report.target(
          measure,
          Report.number(ours, 0, unit),
          Report.number(relay, 0, unit),
          result,
          target,
          meets.test(ours / relay));
    }
  }
}
