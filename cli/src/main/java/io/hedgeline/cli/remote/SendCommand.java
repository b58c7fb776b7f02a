package io.hedgeline.cli.remote;

import com.fasterxml.jackson.databind.JsonNode;
import io.hedgeline.cli.terminal.Failure;
import io.hedgeline.cli.terminal.Figures;
import io.hedgeline.cli.terminal.Subcommand;
import io.hedgeline.cli.terminal.Terminal;
import io.hedgeline.model.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sends scenario lines to the sampler. */
@Command(
    name = "send",
    description = "Send scenario lines to a running system. --url may also be the sampler's own.")
public final class SendCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "PROBLEM_NAME",
      description = "A problem that has been submitted.")
  private String name = "";

  @Parameters(
      index = "1",
      paramLabel = "FILE",
      description = "Scenario lines, or - for standard input.")
  private Path file = Path.of("-");

  @Option(names = "--strict", description = "Exit with 2 if any line is rejected.")
  private boolean strict;

  @Mixin private Connection connection = new Connection();

  public SendCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  protected void run() throws IOException, InterruptedException {
    String answer;
    try (InputStream lines = terminal.open(file)) {
      Api sampler = connection.api().sampler();
      String path = Api.problem(name) + "/scenarios";
      // A refusal that comes while a long body is being sent is lost with the connection.
      sampler.postLines(path, InputStream.nullInputStream());
      answer = sampler.postLines(path, lines);
    }
    JsonNode receipt = Api.tree(answer);
    for (JsonNode rejection : receipt.path("rejections")) {
      terminal.note(
          Words.printable(
              file
                  + ":"
                  + rejection.at("/source/line")
                  + ": "
                  + rejection.path("reason").asText()));
    }
    long rejected = receipt.path("rejected").asLong();
    terminal.result(
        json()
            ? answer
            : "Kafka has "
                + Figures.count(receipt.path("accepted").asLong(), "scenario")
                + (rejected == 0 ? "." : " and " + Figures.count(rejected, "rejection") + "."));
    exitCode = strict && rejected > 0 ? Failure.BAD_INPUT : 0;
  }
}
