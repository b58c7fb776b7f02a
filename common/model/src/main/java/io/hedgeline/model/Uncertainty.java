package io.hedgeline.model;

import java.util.List;

/** What a problem says about demand that is not yet known. */
public sealed interface Uncertainty
    permits Uncertainty.Listed, Uncertainty.History, Uncertainty.BlackBox, Distribution {
  /** All its scenarios; none if it can only be sampled. */
  default ScenarioSet scenarios() {
    return ScenarioSet.equallyLikely(List.of());
  }

  default boolean sampled() {
    return this instanceof Distribution || this instanceof BlackBox;
  }

  /** Scenarios that the document lists. */
  record Listed(@Override ScenarioSet scenarios) implements Uncertainty {}

  /** An order log, summed into one equally likely scenario per period, in time order. */
  record History(@Override ScenarioSet scenarios, Periods periods, OrderColumns columns)
      implements Uncertainty {}

  /** A simulator. The document gives only its name; the operator says what runs under that name. */
  record BlackBox(String name, Simulator simulator) implements Uncertainty {}
}
