package io.hedgeline.cli.terminal;

import io.hedgeline.solver.work.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What Ctrl-C and SIGTERM do to a command that has something to finish. */
public final class Signals {
  private static final int FINISH_SECONDS = 30;

  private final CompletableFuture<Integer> exitCode = new CompletableFuture<>();
  private volatile boolean closing;

  private final Consumer<Thread> hooks;

  private Signals(Consumer<Thread> hooks) {
    this.hooks = hooks;
  }

  public static Signals ofProcess() {
    return new Signals(Runtime.getRuntime()::addShutdownHook);
  }

  /** For a command that runs inside another program, whose signals are not its own. */
  public static Signals none() {
    return new Signals(hook -> {});
  }

  /** Says whether a signal has come. The process then waits for the command to end as usual. */
  public BooleanSupplier askToFinish() {
    AtomicBoolean asked = new AtomicBoolean();
    onSignal(
        () -> {
          asked.set(true);
          return exitCode
              .completeOnTimeout(Failure.OUR_FAULT, FINISH_SECONDS, TimeUnit.SECONDS)
              .join();
        });
    return asked::get;
  }

  /** On a signal, runs this and exits with the code, wherever the command has got to. */
  public void closeAndExit(Runnable close, int code) {
    onSignal(
        () -> {
          closing = true;
          close.run();
          return code;
        });
  }

  /** Whether a signal is closing things, so that what fails now is not worth a message. */
  public boolean closing() {
    return closing;
  }

  public void exit(int code) {
    exitCode.complete(code);
    System.exit(code);
  }

  private void onSignal(Supplier<Integer> handler) {
    hooks.accept(
        Threads.named("hedgeline-signal")
            .newThread(
                () -> {
                  if (!exitCode.isDone()) {
                    Runtime.getRuntime().halt(handler.get());
                  }
                }));
  }
}
