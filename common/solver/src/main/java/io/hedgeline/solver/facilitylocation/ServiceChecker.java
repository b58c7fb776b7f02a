package io.hedgeline.solver.facilitylocation;

import io.hedgeline.model.Action;
import io.hedgeline.solver.kind.Findings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Re-costs assignments from the stated demand and distances, without the solver's sorted rows. */
final class ServiceChecker {
  private ServiceChecker() {}

  static List<String> check(Orders orders, Action.Taken action) {
    Findings findings = new Findings();
    Map<String, Integer> positions = new HashMap<>();
    Map<String, Double> answered = new HashMap<>(action.unserved());
    for (int position : orders.demand().positions()) {
      positions.put(orders.client(position).id(), position);
    }
    double service = 0;
    for (Action.Assignment assignment : action.assign()) {
      String facility = assignment.resource();
      Integer position = positions.get(assignment.client());
      boolean open = action.keep().contains(facility) || action.open().contains(facility);
      if (findings.require(
              open && position != null,
              facility + " serves " + assignment.client() + ", but is closed or was not asked")
          && position != null) {
        int index = orders.network().resourceIds().indexOf(facility);
        service +=
            assignment.quantity()
                * orders.network().distances().unitCost(index, orders.client(position));
      }
      answered.merge(assignment.client(), assignment.quantity(), Double::sum);
    }
    double penalty = 0;
    for (int entry = 0; entry < orders.demand().size(); entry++) {
      int position = orders.demand().positions()[entry];
      String id = orders.client(position).id();
      findings.same(
          "quantity of " + id,
          Objects.requireNonNullElse(answered.remove(id), 0.0),
          orders.demand().quantities()[entry]);
      Double unserved = action.unserved().get(id);
      penalty += unserved == null ? 0 : unserved * orders.penalty(position);
    }
    findings.require(answered.isEmpty(), "no demand for " + answered.keySet());
    findings.same("service", action.cost().service(), service * orders.serviceScale());
    findings.same("penalty", action.cost().penalty(), penalty);
    return findings.all();
  }
}
