package io.hedgeline.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hedgeline.formats.files.TextFiles;
import io.hedgeline.model.document.BadInputException;
import io.hedgeline.model.document.Fault;
import io.hedgeline.model.document.Node;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;

/** Parses a whole document, telling JSON from YAML by its content. */
final class Documents {
  private Documents() {}

  static Node parse(byte[] bytes, String source, Charset fallback) {
    try {
      Charset charset = TextFiles.charset(() -> new ByteArrayInputStream(bytes), fallback);
      if (!startsWithBrace(text(bytes, charset))) {
        return YamlTree.parse(text(bytes, charset), source);
      }
      try {
        // Parsing big documents in place saves several copies of them.
        return Json.parse(
            charset.equals(UTF_8) ? bytes : new String(bytes, charset).getBytes(UTF_8),
            source,
            true);
      } catch (BadInputException notJson) {
        // YAML in flow style also starts with a brace.
        try {
          return YamlTree.parse(text(bytes, charset), source);
        } catch (BadInputException notYaml) {
          throw notJson;
        }
      }
    } catch (IOException e) {
      throw new BadInputException(
          new Fault(
              source,
              0,
              "",
              null,
              "some bytes are not in the document's encoding",
              "save it as UTF-8"));
    }
  }

  private static Reader text(byte[] bytes, Charset charset) throws IOException {
    return TextFiles.decode(new ByteArrayInputStream(bytes), charset);
  }

  private static boolean startsWithBrace(Reader text) throws IOException {
    int first = text.read();
    while (Character.isWhitespace(first)) {
      first = text.read();
    }
    return first == '{';
  }
}
