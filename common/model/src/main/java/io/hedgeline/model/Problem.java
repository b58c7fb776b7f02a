package io.hedgeline.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A checked problem document. Immutable, and safe to share between threads. */
public record Problem(
    String name,
    String kind,
    Structure structure,
    Pricing pricing,
    Uncertainty uncertainty,
    Risk risk,
    @Nullable StreamSettings stream) {

  public List<Resource> resources() {
    return structure.resources();
  }

  /** The same problem over other scenarios, equally likely. With none, it can still answer any. */
  public Problem over(List<Scenario> scenarios) {
    return new Problem(
        name,
        kind,
        structure,
        pricing,
        new Uncertainty.Listed(ScenarioSet.equallyLikely(scenarios)),
        risk,
        stream);
  }

  /** The same problem with a simulator behind its black box, if it has one. */
  public Problem simulatedBy(Function<String, Simulator> byName) {
    return uncertainty instanceof Uncertainty.BlackBox box
        ? new Problem(
            name,
            kind,
            structure,
            pricing,
            new Uncertainty.BlackBox(box.name(), byName.apply(box.name())),
            risk,
            stream)
        : this;
  }

  /** Every resource, as a choice by position. */
  public boolean[] everything() {
    boolean[] all = new boolean[resources().size()];
    Arrays.fill(all, true);
    return all;
  }

  public Budget budgetIn(Scenario scenario) {
    return scenario.budget() == null ? risk.budget() : scenario.budget();
  }

  /** Each resource's late price in the scenario; infinite where it cannot be opened late. */
  public double[] latePrices(Scenario scenario) {
    Double inflation = scenario.inflation() == null ? pricing.inflation() : scenario.inflation();
    List<Resource> resources = resources();
    double[] prices = new double[resources.size()];
    for (int i = 0; i < prices.length; i++) {
      prices[i] = resources.get(i).latePrice(inflation);
    }
    scenario.lateCosts().forEach((i, price) -> prices[i] = price);
    return prices;
  }
}
