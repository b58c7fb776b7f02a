package io.hedgeline.messaging.catalogue;

import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** A replica is ready while it follows the stored state; it reads all of it before it serves. */
@Readiness
@Singleton
final class CatalogueHealth implements HealthCheck {
  private final Catalogue catalogue;

  CatalogueHealth(Catalogue catalogue) {
    this.catalogue = catalogue;
  }

  @Override
  public HealthCheckResponse call() {
    return HealthCheckResponse.named("catalogue")
        .status(catalogue.following())
        .withData("problems", catalogue.problems().size())
        .withData("unreadableRecords", catalogue.unreadable())
        .build();
  }
}
