package io.hedgeline.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hedgeline.model.document.BadInputException;
import io.hedgeline.model.document.Fault;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The one place where bytes become text. */
public final class TextFiles {
  /** What text that is not Unicode is read as, unless the user says otherwise. */
  public static final Charset DEFAULT_FALLBACK = Charset.forName("windows-1252");

  /** Bytes that can be read more than once. */
  @FunctionalInterface
  interface Source {
    InputStream open() throws IOException;
  }

  private TextFiles() {}

  /** Reads what a byte-order mark says, else UTF-8 if all of it is, else the fallback. */
  static Reader open(Source source, Charset fallback) throws IOException {
    Charset charset = charset(source, fallback);
    return decode(source.open(), charset);
  }

  /** Reads the text without its byte-order mark. */
  static Reader decode(InputStream bytes, Charset charset) throws IOException {
    BufferedReader text = new BufferedReader(new InputStreamReader(bytes, charset));
    text.mark(1);
    if (text.read() != '\uFEFF') {
      text.reset();
    }
    return text;
  }

  static Charset charset(Source source, Charset fallback) throws IOException {
    try (InputStream in = new BufferedInputStream(source.open())) {
      in.mark(2);
      Charset wide = wideCharset(in.readNBytes(2));
      if (wide != null) {
        return wide;
      }
      in.reset();
      new InputStreamReader(in, UTF_8.newDecoder()).transferTo(Writer.nullWriter());
      return UTF_8;
    } catch (CharacterCodingException e) {
      return fallback;
    }
  }

  /** The UTF-16 that two first bytes show, by a mark or by a zero half; else null. */
  static @Nullable Charset wideCharset(byte[] first) {
    if (first.length < 2) {
      return null;
    }
    if ((first[0] == (byte) 0xFF && first[1] == (byte) 0xFE) || (first[0] > 0 && first[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    if ((first[0] == (byte) 0xFE && first[1] == (byte) 0xFF) || (first[0] == 0 && first[1] > 0)) {
      return StandardCharsets.UTF_16BE;
    }
    return null;
  }

  public static byte[] readAll(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  public static BadInputException unreadable(Path file, IOException cause) {
    return new BadInputException(
        new Fault(file.toString(), 0, "", null, "cannot be read: " + why(cause), "check the path"));
  }

  public static String why(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    return cause instanceof AccessDeniedException
        ? "permission denied"
        : String.valueOf(cause.getMessage());
  }
}
