package io.hedgeline.messaging.http;

import io.hedgeline.formats.Json;
import io.hedgeline.model.document.Draft;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;

/** Lets a client find out which service it has reached. */
@Path("/api/v1/service")
public final class ServiceResource {
  private final Draft description;

  ServiceResource(
      @ConfigProperty(name = "quarkus.application.name") String name,
      @ConfigProperty(name = "quarkus.application.version") String release) {
    description = Json.versioned().with("service", name).with("release", release);
  }

  @GET
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(summary = "Which service this is")
  @APIResponse(
      responseCode = "200",
      description = "Its name and release",
      content = @Content(schema = @Schema(ref = "service")))
  public byte[] describe() {
    return Json.bytes(description);
  }
}
