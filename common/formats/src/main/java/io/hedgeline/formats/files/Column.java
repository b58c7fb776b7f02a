package io.hedgeline.formats.files;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column that a reader wants.
 *
 * @param role what it holds, such as {@code time}
 * @param name what the header calls it, such as {@code started_at}
 * @param remedy what to do if it is missing; null if it may be
 */
public record Column(String role, String name, @Nullable String remedy) {
  private static final Map<String, String> ALIASES =
      Map.of("latitude", "lat", "longitude", "lon", "lng", "lon", "long", "lon");
  private static final Pattern SPACING = Pattern.compile("[\\s\\p{Z}_#-]");
  private static final Set<String> TEXT =
      Set.of("id", "name", "client", "facility", "region", "time", "values", "weights");

  /** Columns that go by their roles' names. */
  public static List<Column> of(List<String> required, List<String> optional) {
    return Stream.concat(required.stream(), optional.stream())
        .distinct()
        .map(
            name ->
                new Column(name, name, required.contains(name) ? "add or rename the column" : null))
        .toList();
  }

  boolean required() {
    return remedy != null;
  }

  /**
   * Where the header has it: in exactly this spelling, or else in any case and spacing, or by an
   * alias.
   */
  int[] positionsIn(List<String> header) {
    int[] exact =
        IntStream.range(0, header.size())
            .filter(i -> header.get(i).equalsIgnoreCase(name))
            .toArray();
    String wanted = loosely(name);
    return exact.length > 0 || wanted.isEmpty()
        ? exact
        : IntStream.range(0, header.size())
            .filter(i -> loosely(header.get(i)).equals(wanted))
            .toArray();
  }

  /** Whether its cells are numbers, and so show how the file spells them. */
  boolean holdsNumbers() {
    return !TEXT.contains(role);
  }

  private static String loosely(String heading) {
    String bare =
        SPACING
            .matcher(Normalizer.normalize(heading, Normalizer.Form.NFC).toLowerCase(Locale.ROOT))
            .replaceAll("");
    return ALIASES.getOrDefault(bare, bare);
  }
}
