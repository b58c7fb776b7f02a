package io.hedgeline.benchmarks;

import io.hedgeline.cli.stack.Folders;
import io.hedgeline.cli.stack.Pipeline;
import io.hedgeline.formats.Json;
import io.hedgeline.model.document.Draft;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A temporary folder, and the packaged command run on files in it. */
final class Scratch implements AutoCloseable {
  final Path folder = Files.createTempDirectory("hedgeline-benchmark-");

  Scratch() throws IOException {}

  Path write(String name, Draft record) throws IOException {
    return Files.write(folder.resolve(name), Json.bytes(record));
  }

  /** What the last command wrote to standard output. */
  Path output() {
    return folder.resolve("output");
  }

  /** Runs {@code hedgeline} in a new JVM, and returns the seconds from its start to its exit. */
  double hedgeline(String javaOptions, Object... arguments)
      throws IOException, InterruptedException {
    List<String> command =
        Stream.concat(Stream.of(Pipeline.home().resolve("bin/hedgeline")), Arrays.stream(arguments))
            .map(Object::toString)
            .toList();
    Path errors = folder.resolve("errors");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectOutput(output().toFile())
            .redirectError(errors.toFile());
    builder.environment().put("JAVA_OPTS", javaOptions);
    long start = System.nanoTime();
    if (builder.start().waitFor() != 0) {
      throw new IOException(command + " failed: " + Files.readString(errors));
    }
    return (System.nanoTime() - start) / 1e9;
  }

  @Override
  public void close() throws IOException {
    Folders.delete(folder);
  }
}
