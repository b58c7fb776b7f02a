package io.hedgeline.solver.recourse;

import static java.lang.Double.POSITIVE_INFINITY;

import io.hedgeline.model.Action;
import io.hedgeline.model.Budget;
import io.hedgeline.model.Cost;
import io.hedgeline.model.Problem;
import io.hedgeline.model.Resource;
import io.hedgeline.model.Scenario;
import io.hedgeline.solver.kind.Findings;
import io.hedgeline.solver.kind.Subproblem;
import java.util.List;

/** Re-costs an action from the contract's definitions, sharing no arithmetic with the solvers. */
public final class ActionChecker {
  private ActionChecker() {}

  /** What is wrong with the action; empty if nothing is. */
  public static List<String> check(
      Problem problem, List<String> commit, Scenario scenario, Action.Taken action) {
    Findings findings = new Findings();
    Double inflation =
        scenario.inflation() != null ? scenario.inflation() : problem.pricing().inflation();
    double firstStage = 0;
    double opening = 0;
    double refund = 0;
    double onOffer = 0;
    int named = 0;
    for (int i = 0; i < problem.resources().size(); i++) {
      Resource resource = problem.resources().get(i);
      boolean committed = resource.fixed() || commit.contains(resource.id());
      int kept = action.keep().contains(resource.id()) ? 1 : 0;
      int revoked = action.revoke().contains(resource.id()) ? 1 : 0;
      int opened = action.open().contains(resource.id()) ? 1 : 0;
      named += kept + revoked + opened;
      findings.require(
          kept + revoked == (committed ? 1 : 0),
          resource.id() + " must be kept or revoked exactly when it is committed");
      findings.require(kept + opened <= 1, resource.id() + " is both kept and opened");
      firstStage += committed ? resource.cost() : 0;
      onOffer += committed ? resource.refund() * resource.cost() : 0;
      refund += revoked * resource.refund() * resource.cost();
      opening += kept * resource.useCost();
      if (opened == 1) {
        Double late =
            scenario.lateCosts().containsKey(i) ? scenario.lateCosts().get(i) : resource.lateCost();
        opening +=
            late != null
                ? late
                : inflation == null
                    ? POSITIVE_INFINITY
                    : inflation * (resource.cost() + resource.useCost());
      }
    }
    findings.require(
        named == action.keep().size() + action.revoke().size() + action.open().size(),
        "a resource is unknown or repeated");
    Cost cost = action.cost();
    findings.same("firstStage", cost.firstStage(), firstStage);
    findings.same("opening", cost.opening(), opening);
    findings.same("refund", cost.refund(), refund);
    double open = cost.recourse() - action.lowerBound();
    findings.require(open >= 0, "the lower bound is above the cost");
    findings.require(
        !action.optimal() || open <= (1e-4 + 1e-12) * (cost.recourse() + onOffer) + 1e-12 * onOffer,
        "it is called optimal, and its bound does not prove that");

    Budget budget = scenario.budget() != null ? scenario.budget() : problem.risk().budget();
    double slack = 1 + 2e-10;
    boolean over =
        opening > budget.opening() * slack
            || cost.serving() > budget.serving() * slack
            || opening + cost.serving() > budget.spend() * slack;
    findings.require(
        over == action.budgetStatus().violated()
            && budget.limited() == (action.budgetStatus() != Budget.Status.NONE),
        "the budget status " + action.budgetStatus() + " does not fit the spending");
    findings.all().addAll(Subproblem.of(scenario).check(action));
    return findings.all();
  }
}
