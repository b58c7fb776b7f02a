package io.hedgeline.cli.stack;

import io.hedgeline.cli.terminal.Subcommand;
import io.hedgeline.cli.terminal.Terminal;
import io.hedgeline.formats.Json;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Runs the pipeline. */
@Command(name = "up", description = "Run Kafka and the three services on loopback, until Ctrl-C.")
public final class UpCommand extends Subcommand {
  @Mixin private StackOptions options = new StackOptions();

  public UpCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  protected void run() throws IOException, InterruptedException {
    try (Pipeline pipeline = new Pipeline(options, Path.of(".hedgeline"), terminal)) {
      terminal.signals().closeAndExit(pipeline::close, 0);
      pipeline.start();
      terminal.result(json() ? Json.text(pipeline.describe()) : pipeline.readyLine());
      Thread.currentThread().join();
    }
  }
}
