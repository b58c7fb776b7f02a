package io.hedgeline.model;

import java.time.Duration;

/** How live orders become scenarios. */
public record StreamSettings(Periods periods, Duration grace, Clock clock) {
  /** What closes a period. */
  public enum Clock {
    EVENT,
    LIVE
  }
}
