package io.hedgeline.cli.terminal;

import java.util.Locale;

/** Numbers as people read them. */
public final class Figures {
  private Figures() {}

  public static String money(double value) {
    return String.format(
        Locale.ROOT, value == 0 || Math.abs(value) >= 0.1 ? "%.2f" : "%.3g", value + 0.0);
  }

  public static String percent(double share) {
    if (share == 0) {
      return "0%";
    }
    return String.format(Locale.ROOT, share >= 0.01 ? "%.1f%%" : "%.2g%%", 100 * share);
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
