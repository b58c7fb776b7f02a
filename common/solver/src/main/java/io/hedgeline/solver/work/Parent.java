package io.hedgeline.solver.work;

import java.io.IOException;
import java.io.OutputStream;

/** Ends a child process when its parent has gone, however that went. */
public final class Parent {
  private static final int STOP_MILLIS = 10_000;

  private Parent() {}

  /**
   * Once standard input closes, waits, begins an orderly stop, and halts if that takes too long.
   */
  public static void follow(int delayMillis, Runnable stop) {
    Threads.start(
        "hedgeline-parent",
        () -> {
          try {
            System.in.transferTo(OutputStream.nullOutputStream());
          } catch (IOException e) {
            System.getLogger(Parent.class.getName())
                .log(System.Logger.Level.DEBUG, "Input that breaks has closed", e);
          }
          Threads.pause(delayMillis);
          Threads.start("hedgeline-stop", stop);
          Threads.pause(STOP_MILLIS);
          Runtime.getRuntime().halt(1);
        });
  }
}
