package io.hedgeline.cli.terminal;

/** A failure whose message says all that the user needs. */
public final class Failure extends RuntimeException {
  public static final int OUR_FAULT = 1;
  public static final int BAD_INPUT = 2;
  public static final int INFEASIBLE = 3;
  private static final long serialVersionUID = 1;

  private final int exitCode;

  private final boolean passing;

  public Failure(int exitCode, String message) {
    this(exitCode, message, false);
  }

  /** With {@code passing}, trying again later may work. */
  public Failure(int exitCode, String message, boolean passing) {
    super(message);
    this.exitCode = exitCode;
    this.passing = passing;
  }

  public boolean passing() {
    return passing;
  }

  public int exitCode() {
    return exitCode;
  }
}
