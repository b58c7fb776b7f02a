package io.hedgeline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hedgeline.cli.remote.Api;
import io.hedgeline.cli.remote.FeedView;
import io.hedgeline.cli.remote.Submission;
import io.hedgeline.cli.stack.Pipeline;
import io.hedgeline.cli.stack.StackOptions;
import io.hedgeline.cli.terminal.Failure;
import io.hedgeline.cli.terminal.Figures;
import io.hedgeline.cli.terminal.PlanReport;
import io.hedgeline.cli.terminal.ProblemFiles;
import io.hedgeline.cli.terminal.Subcommand;
import io.hedgeline.cli.terminal.Terminal;
import io.hedgeline.formats.Json;
import io.hedgeline.formats.Plans;
import io.hedgeline.model.Plan;
import io.hedgeline.model.Problem;
import io.hedgeline.model.Uncertainty;
import io.hedgeline.model.document.Draft;
import io.hedgeline.model.document.Faults;
import io.hedgeline.solver.planning.Planner;
import io.hedgeline.solver.sampling.Draws;
import io.hedgeline.solver.work.Deadline;
import io.hedgeline.solver.work.Threads;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The whole pipeline on one problem, through the same routes that any client uses. */
@Command(
    name = "demo",
    description = "Run the pipeline, then plan, commit, stream and show a problem.")
final class DemoCommand extends Subcommand {
  private static final String EXAMPLE = "examples/parcel-hubs/problem.yaml";
  private static final int MOST_REPLAYED = 400;
  private static final int STREAM_SECONDS = 6;
  private static final int TIME_LIMIT_SECONDS = 60;
  private static final int PATIENCE_SECONDS = 120;
  private static final int INTERRUPTED = 130;

  @Parameters(
      arity = "0..1",
      paramLabel = "PROBLEM",
      description = "Default: the example of parcel hubs.")
  private @Nullable Path file;

  @Option(names = "--once", description = "Exit after the summary.")
  private boolean once;

  @Mixin private StackOptions options = new StackOptions();
  @Mixin private ProblemFiles files = new ProblemFiles();

  private final FeedView view;

  DemoCommand(Terminal terminal) {
    super(terminal);
    view = new FeedView(terminal);
  }

  @Override
  protected void run() throws IOException, InterruptedException {
    Problem problem = files.read(file == null ? Pipeline.home().resolve(EXAMPLE) : file, terminal);
    Planner.requireServable(problem);
    try (Pipeline pipeline = new Pipeline(options, null, terminal)) {
      terminal.signals().closeAndExit(pipeline::close, once ? INTERRUPTED : 0);
      pipeline.start();
      show(pipeline.readyLine());
      Api api = new Api(pipeline.firstStage(), null);
      Plan plan =
          Submission.run(
              terminal, api, problem, new Draft().with("timeLimit", TIME_LIMIT_SECONDS), true);
      if (!json()) {
        PlanReport.print(terminal, problem, plan, false);
      }
      String status = stream(problem, api, new Api(pipeline.sampler(), null));
      terminal.result(
          json()
              ? Json.text(
                  Json.versioned()
                      .with("plan", Plans.write(plan))
                      .with("status", Json.event(status.getBytes(UTF_8), new Faults()).node()))
              : "\n" + FeedView.summary(Api.tree(status)));
      if (!once) {
        stay(problem.name(), pipeline, api);
      }
    }
  }

  /**
   * Replays a history, or draws from listed scenarios, and returns the status once all are
   * answered.
   */
  private String stream(Problem problem, Api api, Api sampler)
      throws IOException, InterruptedException {
    boolean replay = problem.uncertainty() instanceof Uncertainty.History;
    int count =
        replay
            ? Math.min(MOST_REPLAYED, problem.uncertainty().scenarios().size())
            : Draws.DEFAULT_COUNT;
    Draft run =
        new Draft()
            .with("replay", replay)
            .with("count", count)
            .with("rate", Math.max(10, count / STREAM_SECONDS));
    show(
        "\n"
            + (replay
                ? "Replaying " + Figures.count(count, "period") + " of the history"
                : "Streaming " + Figures.count(count, "draw"))
            + " through Kafka.");
    String path = Api.problem(problem.name());
    AtomicBoolean started = new AtomicBoolean();
    AtomicInteger answered = new AtomicInteger();
    Deadline deadline = Deadline.after(PATIENCE_SECONDS);
    api.follow(
        path + "/feed",
        event -> {
          // The first event shows that the feed is open, so that no action can be missed.
          if (!started.getAndSet(true)) {
            sampler.send("POST", path + "/runs", run);
          }
          if (!event.name().equals("status")) {
            show(view.line(event));
            answered.incrementAndGet();
          }
          return answered.get() < count && !deadline.passed();
        });
    if (answered.get() < count) {
      throw new Failure(
          Failure.OUR_FAULT,
          "Only "
              + answered
              + " of "
              + count
              + " scenarios were answered. Maybe run it again with --data, which keeps the logs.");
    }
    return api.get(path + "/status");
  }

  private void stay(String name, Pipeline pipeline, Api api)
      throws IOException, InterruptedException {
    terminal.note(
        "\nThe pipeline runs until Ctrl-C, and shows what else arrives. In another terminal, try\n  curl -d '{\"count\": 20, \"rate\": 5}' "
            + pipeline.sampler()
            + "/api/v1"
            + Api.problem(name)
            + "/runs");
    while (true) {
      try {
        FeedView later = new FeedView(terminal);
        api.follow(
            Api.problem(name) + "/feed",
            event -> {
              if (!event.name().equals("status")) {
                show(later.line(event));
              }
              return true;
            });
      } catch (Failure restartingOrDeleted) {
        Threads.pause(1000);
      }
    }
  }

  /** With {@code --json}, standard output holds the result alone. */
  private void show(String text) throws IOException {
    if (json()) {
      terminal.note(text);
    } else {
      terminal.result(text);
    }
  }
}
