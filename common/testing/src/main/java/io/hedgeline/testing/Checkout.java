package io.hedgeline.testing;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Assumptions;

/** Where the tests find the checkout and the optional folder of public data beside it. */
@NullMarked
public final class Checkout {
  private Checkout() {}

  public static Path file(String name) {
    return Path.of(requireNonNull(System.getProperty("hedgeline.root"), "run the tests with Maven"))
        .resolve(name)
        .normalize();
  }

  /** A file of the {@code shared} folder. The calling test is skipped when there is none. */
  public static Path shared(String name) {
    Path folder = file("../shared");
    Assumptions.assumeTrue(Files.isDirectory(folder), "no folder named shared beside the checkout");
    return folder.resolve(name);
  }
}
