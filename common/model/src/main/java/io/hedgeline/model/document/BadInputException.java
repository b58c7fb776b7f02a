package io.hedgeline.model.document;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The user's input breaks a rule. It carries no stack trace, as the fault is not in the code. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<Fault> faults;
  private final long count;

  BadInputException(List<Fault> faults, long count) {
    super(null, null, false, false);
    this.faults = List.copyOf(faults);
    this.count = count;
  }

  public BadInputException(Fault fault) {
    this(List.of(fault), 1);
  }

  /** A fault with no file or line. */
  public BadInputException(String field, @Nullable String value, String rule, String remedy) {
    this(new Fault("", 0, field, value, rule, remedy));
  }

  /** The faults; of very many, the first ones. */
  public List<Fault> faults() {
    return faults;
  }

  public long count() {
    return count;
  }

  /** The first few faults on one line. */
  @Override
  public String getMessage() {
    int shown = Math.min(faults.size(), 10);
    String first =
        faults.stream()
            .limit(shown)
            .map(fault -> fault.statement() + " " + fault.advice())
            .collect(Collectors.joining(" "));
    return count > shown ? first + " There are " + (count - shown) + " more faults." : first;
  }
}
