package io.hedgeline.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hedgeline.model.document.BadInputException;
import io.hedgeline.model.document.Node;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;

/** Parses a whole document, telling JSON from YAML by its content. */
final class Documents {
  private Documents() {}

  static Node parse(byte[] bytes, String source, Charset fallback) {
    StringWriter decoded = new StringWriter(bytes.length);
    try (Reader reader = TextFiles.open(() -> new ByteArrayInputStream(bytes), fallback)) {
      reader.transferTo(decoded);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String text = decoded.toString();
    if (!text.stripLeading().startsWith("{")) {
      return YamlTree.parse(new StringReader(text), source);
    }
    try {
      return Json.parse(text.getBytes(UTF_8), source, true);
    } catch (BadInputException notJson) {
      // YAML in flow style also starts with a brace.
      try {
        return YamlTree.parse(new StringReader(text), source);
      } catch (BadInputException notYaml) {
        throw notJson;
      }
    }
  }
}
