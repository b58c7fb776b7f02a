package io.hedgeline.model;

/** It is proven that no plan serves the problem's demand within its limits. */
public final class InfeasibleException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InfeasibleException(String reason) {
    super(reason);
  }
}
