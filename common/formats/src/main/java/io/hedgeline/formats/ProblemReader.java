package io.hedgeline.formats;

import io.hedgeline.model.Pricing;
import io.hedgeline.model.Problem;
import io.hedgeline.model.ProblemKind;
import io.hedgeline.model.Resource;
import io.hedgeline.model.Risk;
import io.hedgeline.model.ScenarioSet;
import io.hedgeline.model.StreamSettings;
import io.hedgeline.model.Structure;
import io.hedgeline.model.Uncertainty;
import io.hedgeline.model.Words;
import io.hedgeline.model.document.Faults;
import io.hedgeline.model.document.Field;
import io.hedgeline.model.document.Node;
import io.hedgeline.model.document.Tables;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and checks a problem document, and reports all its faults at once. */
public final class ProblemReader {
  private static final Pattern NAME = Pattern.compile("[a-z0-9-]{1,100}");
  private static final List<String> KEYS =
      List.of("version", "name", "kind", "pricing", "uncertainty", "risk", "stream");

  private final List<ProblemKind> kinds;

  public ProblemReader(List<ProblemKind> kinds) {
    this.kinds = List.copyOf(kinds);
  }

  /**
   * Reads a document and the tables that it names.
   *
   * @param fallback the encoding of files that are not Unicode
   * @param notes hears what is not wrong but worth knowing
   */
  public Problem read(Path file, Charset fallback, Consumer<String> notes) {
    Faults faults = new Faults();
    Node node = Documents.parse(TextFiles.readAll(file), file.toString(), fallback);
    Problem problem =
        read(Field.document(node, file.toString(), faults, new CsvTables(file, fallback)));
    faults.notes().forEach(notes);
    return problem;
  }

  public Problem read(Path file) {
    return read(file, TextFiles.DEFAULT_FALLBACK, note -> {});
  }

  /** Reads a self-contained document. It opens no file. */
  public Problem read(byte[] document) {
    return read(
        Field.document(
            Documents.parse(document, "", TextFiles.DEFAULT_FALLBACK),
            "",
            new Faults(),
            Tables.NONE));
  }

  private Problem read(Field document) {
    if (!document.isMapping()) {
      document.fault("not a problem document", "start with the keys version, name and kind");
      throw document.faults().exception();
    }
    Json.checkVersion(document);
    Field name = document.get("name");
    if (!NAME.matcher(name.text()).matches()) {
      name.fault(
          "must be 1 to 100 lower-case letters, digits and hyphens", "write it like oslo-depots");
    }
    Pricing pricing = Pricing.read(document.get("pricing"));
    Risk risk = Risk.read(document.get("risk"));
    ProblemKind kind = kind(document);
    document.allowOnly(Stream.concat(KEYS.stream(), kind.keys().stream()).toList());
    Structure structure = kind.read(document, pricing);
    checkLatePrices(document, pricing, structure);
    Uncertainty uncertainty = uncertainty(document.get("uncertainty"), structure);
    if (risk.maxViolation() != null
        && !risk.budget().limited()
        && uncertainty.scenarios().scenarios().stream()
            .allMatch(scenario -> scenario.budget() == null)) {
      document
          .get("risk")
          .get("maxViolation")
          .fault("needs a budget to violate", "add risk.budget, such as {spend: 1000}");
    }
    StreamSettings stream = stream(document.get("stream"), uncertainty);
    document.faults().throwIfAny();
    return new Problem(name.text(), kind.name(), structure, pricing, uncertainty, risk, stream);
  }

  /** The kind named or, failing that, the one whose keys the document has, so that checks go on. */
  private ProblemKind kind(Field document) {
    Field field = document.get("kind");
    field.required();
    String name = field.choice(kinds.stream().map(ProblemKind::name).toList(), "");
    return kinds.stream()
        .filter(
            kind ->
                name.isEmpty()
                    ? document.get(kind.keys().get(0)).present()
                    : kind.name().equals(name))
        .findFirst()
        .orElseThrow(document.faults()::exception);
  }

  private static void checkLatePrices(Field document, Pricing pricing, Structure structure) {
    List<String> unpriced =
        structure.resources().stream()
            .filter(resource -> resource.lateCost() == null && !resource.fixed())
            .map(Resource::id)
            .toList();
    if (pricing.inflation() == null && !unpriced.isEmpty()) {
      document
          .get("pricing")
          .get("inflation")
          .fault(
              "is required, because there is no lateCost for " + Words.some(unpriced),
              "add pricing: {inflation: 2}, or give each a lateCost, which may be never");
    }
  }

  private static Uncertainty uncertainty(Field source, Structure structure) {
    List<String> later = List.of("distribution", "blackBox", "tree");
    source.allowOnly(Stream.concat(Stream.of("history", "scenarios"), later.stream()).toList());
    Field history = source.get("history");
    Field listed = source.get("scenarios");
    List<Field> unsupported = later.stream().map(source::get).filter(Field::present).toList();
    unsupported.forEach(
        field -> field.fault("is not supported by this release", "give scenarios or a history"));
    if (history.present() == listed.present() && unsupported.isEmpty()) {
      source.fault(
          "needs exactly one of history and scenarios",
          history.present() ? "remove one" : "add one");
    }
    if (history.present()) {
      return HistoryReader.read(history, structure);
    }
    return new Uncertainty.Listed(
        listed.present()
            ? ScenarioList.read(listed, structure)
            : ScenarioSet.equallyLikely(List.of()));
  }

  private static @Nullable StreamSettings stream(Field stream, Uncertainty uncertainty) {
    if (!stream.present()) {
      return null;
    }
    stream.allowOnly(List.of("period", "zone", "grace", "clock"));
    return new StreamSettings(
        Times.periods(
            stream, uncertainty instanceof Uncertainty.History history ? history.periods() : null),
        Times.duration(stream.get("grace"), Duration.ofHours(1)),
        stream.get("clock").choice(StreamSettings.Clock.class, StreamSettings.Clock.EVENT));
  }
}
