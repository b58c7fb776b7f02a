package io.hedgeline.firststage.status;

import io.hedgeline.formats.Json;
import io.hedgeline.model.document.Draft;
import io.hedgeline.model.document.Field;
import java.util.LinkedHashMap;
import java.util.Map;

/** One problem's sums, saved with the offsets that they cover so that no record counts twice. */
final class Totals {
  private static final int PLANS_KEPT = 50;

  /** That of the problem's entry: a problem that is deleted and made again starts from nothing. */
  final long createdAt;

  final Cursor cursor;
  final Tally all;
  long rejections;
  private final Map<String, Tally> byPlan = new LinkedHashMap<>(16, 0.75f, true);

  Totals(long createdAt) {
    this(createdAt, new Cursor(), new Tally());
  }

  private Totals(long createdAt, Cursor cursor, Tally all) {
    this.createdAt = createdAt;
    this.cursor = cursor;
    this.all = all;
  }

  /** The sums of one of the plans most recently used. */
  Tally of(String planId) {
    Tally tally = byPlan.computeIfAbsent(planId, id -> new Tally());
    if (byPlan.size() > PLANS_KEPT) {
      byPlan.remove(byPlan.keySet().iterator().next());
    }
    return tally;
  }

  Draft write() {
    Draft plans = new Draft();
    byPlan.forEach((id, tally) -> plans.with(id, tally.write(new Draft())));
    return cursor.write(
        all.write(Json.versioned().with("createdAt", createdAt))
            .with("rejections", rejections)
            .with("plans", plans));
  }

  static Totals read(Field record) {
    Totals totals =
        new Totals(record.get("createdAt").count(), Cursor.read(record), Tally.read(record));
    totals.rejections = record.get("rejections").count();
    Field plans = record.get("plans");
    for (int i = 0; i < plans.size(); i++) {
      totals.byPlan.put(plans.entry(i).key(), Tally.read(plans.entry(i)));
    }
    return totals;
  }
}
