package io.hedgeline.formats;

import io.hedgeline.model.Periods;
import io.hedgeline.model.document.Field;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads times, zones and periods. */
final class Times {
  private static final DateTimeFormatter ISO =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendValue(ChronoField.YEAR, 4)
          .appendPattern("-MM-dd")
          .optionalStart()
          .appendPattern("['T'][ ]")
          .append(DateTimeFormatter.ISO_LOCAL_TIME)
          .optionalStart()
          .parseLenient()
          .appendOffset("+HH", "Z")
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private Times() {}

  /** An ISO 8601 date or time, read in the zone unless it has an offset; null after a fault. */
  static @Nullable Instant instant(Field field, ZoneId zone) {
    try {
      TemporalAccessor parsed = ISO.parse(field.text());
      LocalDate date = LocalDate.from(parsed);
      LocalTime time = parsed.query(TemporalQueries.localTime());
      ZoneOffset offset = parsed.query(TemporalQueries.offset());
      return (time == null
              ? date.atStartOfDay(zone)
              : date.atTime(time).atZone(offset == null ? zone : offset))
          .toInstant();
    } catch (DateTimeException e) {
      field.fault(
          "must be an ISO 8601 date or time",
          "write it like 2022-03-04 or 2022-03-04T07:15:00+01:00");
      return null;
    }
  }

  /** The {@code period} and {@code zone} of a mapping, which default to those given, if any. */
  static Periods periods(Field settings, @Nullable Periods defaults) {
    Field zoneField = settings.get("zone");
    ZoneId zone = defaults == null ? ZoneId.of("UTC") : defaults.zone();
    if (zoneField.present()) {
      try {
        zone = ZoneId.of(zoneField.text());
      } catch (DateTimeException e) {
        zoneField.fault("unknown time zone", "use a name like Europe/Oslo or UTC");
      }
    }
    Field period = settings.get("period");
    Optional<Periods> periods =
        Periods.of(defaults == null || period.present() ? period.text() : defaults.period(), zone);
    if (periods.isEmpty()) {
      period.fault(
          "must be whole days, weeks or months, or whole minutes that divide a day",
          "write it like PT1H, P1D, P1W or P1M");
      return Periods.of("P1D", zone).orElseThrow();
    }
    return periods.get();
  }

  static Duration duration(Field field, Duration absent) {
    if (!field.present()) {
      return absent;
    }
    try {
      Duration duration = Duration.parse(field.text());
      if (duration.isNegative()) {
        field.fault("must not be negative", "check the sign");
      }
      return duration;
    } catch (DateTimeException e) {
      field.fault("must be an ISO 8601 duration", "write it like PT30M or PT1H");
      return absent;
    }
  }
}
