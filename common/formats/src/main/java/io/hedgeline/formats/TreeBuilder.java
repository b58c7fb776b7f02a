package io.hedgeline.formats;

import io.hedgeline.model.document.Node;
import java.util.Arrays;

/** Builds nodes from a parser's events, on two shared stacks so that big inputs stay compact. */
final class TreeBuilder {
  static final int MAX_DEPTH = 64;

  private String[] keys = new String[16];
  private Node[] values = new Node[16];
  private int top;
  private final Node.Scalar[] recent = new Node.Scalar[256];

  int mark() {
    return top;
  }

  void push(String key, Node value) {
    if (top == values.length) {
      keys = Arrays.copyOf(keys, top * 2);
      values = Arrays.copyOf(values, top * 2);
    }
    keys[top] = key;
    values[top++] = value;
  }

  /** Whether the key was pushed since the mark. */
  boolean holds(int mark, String key) {
    return Arrays.asList(keys).subList(mark, top).contains(key);
  }

  /** Small quantities and ids repeat by the million, so their text is shared. */
  Node.Scalar scalar(String text, boolean quoted, int line) {
    int slot = text.hashCode() & (recent.length - 1);
    Node.Scalar last = recent[slot];
    boolean sameText = last != null && last.text().equals(text);
    if (!sameText || last.line() != line || last.quoted() != quoted) {
      recent[slot] = new Node.Scalar(sameText ? last.text() : text, quoted, line);
    }
    return recent[slot];
  }

  Node.Mapping mapping(int mark, int line) {
    Node.Mapping mapping =
        new Node.Mapping(
            Arrays.copyOfRange(keys, mark, top), Arrays.copyOfRange(values, mark, top), line);
    top = mark;
    return mapping;
  }

  Node.Sequence sequence(int mark, int line) {
    Node.Sequence sequence = new Node.Sequence(Arrays.copyOfRange(values, mark, top), line);
    top = mark;
    return sequence;
  }
}
