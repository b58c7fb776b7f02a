package io.hedgeline.sampler;

import io.hedgeline.formats.EventLines;
import io.hedgeline.formats.Json;
import io.hedgeline.formats.Rejection;
import io.hedgeline.formats.ScenarioEvent;
import io.hedgeline.formats.Source;
import io.hedgeline.messaging.catalogue.Catalogue;
import io.hedgeline.messaging.catalogue.Shelf;
import io.hedgeline.messaging.catalogue.StoredProblem;
import io.hedgeline.messaging.http.Requests;
import io.hedgeline.model.Plan;
import io.hedgeline.model.document.BadInputException;
import io.hedgeline.model.document.Draft;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;

/** Takes scenario lines. A bad line becomes a rejection, and the rest go on. */
@Path("/api/v1/problems/{name}/scenarios")
public final class ScenariosResource {
  private static final int REJECTIONS_LISTED = 1000;

  private final Requests requests;
  private final Catalogue catalogue;
  private final Shelf shelf;
  private final Publisher publisher;

  ScenariosResource(Requests requests, Catalogue catalogue, Shelf shelf, Publisher publisher) {
    this.requests = requests;
    this.catalogue = catalogue;
    this.shelf = shelf;
    this.publisher = publisher;
  }

  @POST
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(summary = "Put scenarios on Kafka, one to a line")
  @RequestBody(
      content = @Content(mediaType = "application/x-ndjson", schema = @Schema(ref = "scenario")))
  @APIResponse(
      responseCode = "202",
      description = "Kafka has every line, as a scenario or a rejection",
      content = @Content(schema = @Schema(ref = "receipt")))
  public Response send(@PathParam("name") String name, InputStream body) throws IOException {
    StoredProblem stored = requests.problem(name);
    Publisher.Window window = publisher.open(name);
    List<Draft> listed = new ArrayList<>();
    long rejected = 0;
    EventLines lines = new EventLines(body);
    for (EventLines.Line line = lines.next(); line != null; line = lines.next()) {
      ScenarioEvent event = null;
      try {
        event = ScenarioEvent.parse(line.bytes());
        // It is checked against the document that will answer it, which may be older than the
        // current.
        String hash =
            catalogue
                .planFor(event.problem(name), event.planId())
                .map(Plan::problemHash)
                .orElse(stored.hash());
        window.scenario(
            event.scenario(shelf.open(hash)).id(), event.origin(), event.addressedTo(name));
      } catch (BadInputException e) {
        Rejection rejection =
            Rejection.of(e, event, name, new Source.Line(line.number()), line.bytes());
        window.rejection(rejection);
        if (rejected++ < REJECTIONS_LISTED) {
          listed.add(rejection.describe(new Draft()));
        }
      }
    }
    window.flush();
    return Response.accepted(
            Json.bytes(
                Json.versioned()
                    .with("accepted", window.confirmed())
                    .with("rejected", rejected)
                    .with("rejections", listed)))
        .build();
  }
}
