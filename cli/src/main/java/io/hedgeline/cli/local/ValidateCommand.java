package io.hedgeline.cli.local;

import io.hedgeline.cli.terminal.Figures;
import io.hedgeline.cli.terminal.ProblemFiles;
import io.hedgeline.cli.terminal.Subcommand;
import io.hedgeline.cli.terminal.Terminal;
import io.hedgeline.formats.ProblemWriter;
import io.hedgeline.model.Problem;
import io.hedgeline.model.Scenario;
import io.hedgeline.model.Structure;
import io.hedgeline.model.Uncertainty;
import io.hedgeline.model.Words;
import io.hedgeline.solver.planning.Planner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Checks a problem. */
@Command(
    name = "validate",
    description =
        "Check a problem, and list every fault. With --json, print its self-contained document.")
public final class ValidateCommand extends Subcommand {
  @Parameters(paramLabel = "PROBLEM", description = ProblemFiles.DESCRIPTION)
  private Path file = Path.of("");

  @Mixin private ProblemFiles files = new ProblemFiles();

  public ValidateCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  protected void run() throws IOException {
    Problem problem = files.read(file, terminal);
    Planner.requireServable(problem);
    if (json()) {
      terminal.result(ProblemWriter.write(problem));
      return;
    }
    List<Scenario> scenarios = problem.uncertainty().scenarios().scenarios();
    Structure structure = problem.structure();
    String span =
        problem.uncertainty() instanceof Uncertainty.History
            ? Words.printable(
                ", from "
                    + scenarios.get(0).id()
                    + " to "
                    + scenarios.get(scenarios.size() - 1).id())
            : "";
    terminal.result(
        problem.name()
            + " is valid: "
            + Figures.count(problem.resources().size(), "resource")
            + ", "
            + Figures.count(structure.demandIds().size(), structure.demandNoun())
            + " and "
            + Figures.count(scenarios.size(), "scenario")
            + span
            + ".");
  }
}
