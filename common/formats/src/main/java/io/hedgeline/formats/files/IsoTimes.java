package io.hedgeline.formats.files;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Reads the usual ISO 8601 forms many times faster than a formatter does. */
public final class IsoTimes {
  private static final int DATE_LENGTH = 10;

  private IsoTimes() {}

  /**
   * The instant of {@code yyyy-MM-dd[(T| )HH:mm[:ss[.fraction]][Z|+HH[[:]mm]]]}, in the zone unless
   * it has an offset; null for anything else.
   */
  public static @Nullable Instant parse(String text, ZoneId zone) {
    int length = text.length();
    if (length < DATE_LENGTH || text.charAt(4) != '-' || text.charAt(7) != '-') {
      return null;
    }
    try {
      LocalDate date =
          LocalDate.of(100 * pair(text, 0) + pair(text, 2), pair(text, 5), pair(text, 8));
      if (length == DATE_LENGTH) {
        return date.atStartOfDay(zone).toInstant();
      }
      if ("Tt ".indexOf(text.charAt(DATE_LENGTH)) < 0 || !has(text, 13, ':')) {
        return null;
      }
      int at = 16;
      int second = 0;
      int nanos = 0;
      if (has(text, at, ':')) {
        second = pair(text, at + 1);
        at += 3;
        if (has(text, at, '.') && digit(text, at + 1)) {
          for (int scale = 100_000_000; digit(text, ++at); scale /= 10) {
            nanos += scale * (text.charAt(at) - '0');
          }
        }
      }
      LocalDateTime local = date.atTime(pair(text, 11), pair(text, 14), second, nanos);
      if (at == length) {
        return local.atZone(zone).toInstant();
      }
      return local.toInstant(ZoneOffset.UTC).minusSeconds(offset(text, at));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int offset(String text, int at) {
    int left = text.length() - at;
    if (left == 1 && (has(text, at, 'Z') || has(text, at, 'z'))) {
      return 0;
    }
    int sign = has(text, at, '+') ? 1 : has(text, at, '-') ? -1 : 0;
    int hours = pair(text, at + 1);
    int minutes = left == 3 ? 0 : pair(text, text.length() - 2);
    boolean shaped = left == 3 || left == 5 || (left == 6 && has(text, at + 3, ':'));
    if (sign == 0 || !shaped || hours > 18 || minutes > 59) {
      throw new DateTimeException("not an offset");
    }
    return sign * (3600 * hours + 60 * minutes);
  }

  private static boolean has(String text, int at, char c) {
    return at < text.length() && text.charAt(at) == c;
  }

  private static boolean digit(String text, int at) {
    return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }

  private static int pair(String text, int at) {
    if (!digit(text, at) || !digit(text, at + 1)) {
      throw new DateTimeException("not two digits");
    }
    return 10 * (text.charAt(at) - '0') + text.charAt(at + 1) - '0';
  }
}
