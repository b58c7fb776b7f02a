package io.hedgeline.model;

import static java.lang.Double.POSITIVE_INFINITY;

import io.hedgeline.model.document.Draft;
import io.hedgeline.model.document.Field;
import java.util.List;
import java.util.stream.Stream;

/** Caps on the money that goes out in one scenario. An absent cap is infinite. */
public record Budget(double opening, double serving, double spend) {
  public static final Budget NONE =
      new Budget(POSITIVE_INFINITY, POSITIVE_INFINITY, POSITIVE_INFINITY);

  /** Rounding in a sum must not turn spending exactly the cap into a violation. */
  private static final double ROUNDING = 1e-10;

  /**
   * One cap: {@code openingWeight * opening + servingWeight * serving <= limit}.
   *
   * @param openingWeight 1 if the cap counts opening, else 0
   * @param servingWeight 1 if the cap counts serving, else 0
   */
  public record Cap(int openingWeight, int servingWeight, double limit) {
    public double usage(double opening, double serving) {
      return openingWeight * opening + servingWeight * serving;
    }

    /** The most that still counts as within the cap. */
    public double allowance() {
      return limit * (1 + ROUNDING);
    }
  }

  /** Whether an action kept to its budget. */
  public enum Status {
    NONE,
    MET,
    MET_AFTER_ADJUSTMENT,
    EXCEEDED,
    UNDETERMINED;

    public boolean violated() {
      return this == EXCEEDED || this == UNDETERMINED;
    }
  }

  public static Budget read(Field budget) {
    budget.allowOnly(List.of("opening", "serving", "spend"));
    return new Budget(
        budget.get("opening").amount(POSITIVE_INFINITY),
        budget.get("serving").amount(POSITIVE_INFINITY),
        budget.get("spend").amount(POSITIVE_INFINITY));
  }

  public boolean limited() {
    return Math.min(opening, Math.min(serving, spend)) < POSITIVE_INFINITY;
  }

  /** The caps that are set. */
  public List<Cap> caps() {
    return Stream.of(new Cap(1, 0, opening), new Cap(0, 1, serving), new Cap(1, 1, spend))
        .filter(cap -> cap.limit() < POSITIVE_INFINITY)
        .toList();
  }

  public boolean allows(double spentOpening, double spentServing) {
    return spentOpening <= opening * (1 + ROUNDING)
        && spentServing <= serving * (1 + ROUNDING)
        && spentOpening + spentServing <= spend * (1 + ROUNDING);
  }

  public Draft write() {
    return new Draft()
        .withFinite("opening", opening)
        .withFinite("serving", serving)
        .withFinite("spend", spend);
  }
}
