package io.hedgeline.formats;

import io.hedgeline.model.Action;
import io.hedgeline.model.Problem;
import io.hedgeline.model.Scenario;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A plan and the version of the problem that it was made for, ready to answer scenarios. */
public record Responder(Problem problem, String planId, Function<Scenario, Action> policy) {

  /** Finds who answers an event, or throws {@link BadInputException} to have it rejected. */
  @FunctionalInterface
  public interface Lookup {
    Responder find(String problem, @Nullable String planId);
  }
}
