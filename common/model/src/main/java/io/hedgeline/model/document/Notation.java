package io.hedgeline.model.document;

/** How an input spells its numbers. */
@FunctionalInterface
public interface Notation {
  /** As JSON and YAML do. */
  Notation PLAIN = (field, text) -> Numerals.parse(text);

  /** The value, or NaN. It may first record a more exact fault on the field. */
  double number(Field field, String text);
}
