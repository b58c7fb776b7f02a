package io.hedgeline.model;

import org.jspecify.annotations.Nullable;

/** What a problem says about demand that is not yet known. */
public sealed interface Uncertainty {
  ScenarioSet scenarios();

  /** Scenarios that the document lists. */
  record Listed(ScenarioSet scenarios) implements Uncertainty {}

  /** An order log, summed into one equally likely scenario per period, in time order. */
  record History(ScenarioSet scenarios, Periods periods, Columns columns) implements Uncertainty {}

  /** The columns of an order log. Without {@code quantity}, each row counts 1. */
  record Columns(String time, String client, @Nullable String quantity) {}
}
