package io.hedgeline.model.document;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects what is wrong with one input, so that the user hears all of it at once. */
public final class Faults {
  private static final int MOST_LISTED = 1000;

  private final List<Fault> listed = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private long count;

  public void add(Fault fault) {
    if (count++ < MOST_LISTED) {
      listed.add(fault);
    }
  }

  /** Whether further faults are only counted, so that no work need go into their remedies. */
  boolean full() {
    return count >= MOST_LISTED;
  }

  public long count() {
    return count;
  }

  /** Records something that is not wrong but that the user should hear, such as rows left out. */
  public void note(String note) {
    notes.add(note);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public BadInputException exception() {
    return new BadInputException(listed, count);
  }

  public void throwIfAny() {
    if (count > 0) {
      throw exception();
    }
  }
}
