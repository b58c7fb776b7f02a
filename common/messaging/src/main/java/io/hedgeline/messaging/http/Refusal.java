package io.hedgeline.messaging.http;

import io.hedgeline.model.Words;
import jakarta.ws.rs.core.Response;

/**
 * A request that is understood and not carried out. Its message is the detail that the user sees.
 */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  final Response.Status status;

  public Refusal(Response.Status status, String detail) {
    super(detail, null, false, false);
    this.status = status;
  }

  public static Refusal unknown(String noun, String name, String remedy) {
    return new Refusal(
        Response.Status.NOT_FOUND,
        "There is no " + noun + " " + Words.quoted(name) + ". Maybe " + remedy + ".");
  }
}
