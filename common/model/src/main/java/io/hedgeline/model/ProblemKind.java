package io.hedgeline.model;

import io.hedgeline.model.document.Field;
import java.util.List;

/** A value of a document's {@code kind}: it reads the keys that are its own. */
public interface ProblemKind {
  String name();

  /** Its top-level keys. */
  List<String> keys();

  /** Reports faults through the document, and returns what it could read so that checks go on. */
  Structure read(Field document, Pricing pricing);
}
