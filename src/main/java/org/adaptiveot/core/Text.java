package org.adaptiveot.core;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.BOMInputStream;

/**
 * Text from users and their files. There is one policy for encodings: that of the byte-order mark,
 * else UTF-8. Bytes that are no text become U+FFFD, which is an error only in a word that is
 * needed.
 */
public final class Text {
  /** What follows the user in an address. It may hold a slash or an at sign, but is no port. */
  private static final Pattern PASSWORD =
      Pattern.compile("(\\w://[^/:\\s]*):(?!\\d*[/\\s])([^/\\n]*|[^@\\s]*)@");

  private Text() {}

  /** Without the password of any address in it. */
  public static String redacted(String text) {
    return PASSWORD.matcher(text).replaceAll("$1@");
  }

  /** The mark that these bytes start with, if there is one. */
  public static Optional<ByteOrderMark> mark(byte[] head) {
    BOMInputStream.Builder marks =
        BOMInputStream.builder()
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE);
    return Optional.ofNullable(Uncheck.get(() -> marks.setByteArray(head).get().getBOM()));
  }

  public static String decode(byte[] bytes) {
    Charset charset =
        Charset.forName(mark(bytes).map(ByteOrderMark::getCharsetName).orElse("UTF-8"));
    return new String(bytes, charset).replaceFirst("^\uFEFF", "");
  }

  /** A small file on this machine that the user names, such as one of settings. */
  public static String ofLocalFile(String file, String what) {
    try (InputStream in = Files.newInputStream(Path.of(file))) {
      byte[] bytes = in.readNBytes(1 << 20);
      if (in.read() >= 0) {
        throw new InputException(file + " is over 1 MB, which no " + what + " is.");
      }
      return decode(bytes);
    } catch (IOException | InvalidPathException e) {
      throw new InputException(
          "Cannot read the " + what + " " + file + ". It must be a local file.", e);
    }
  }

  public static boolean isGarbled(String text) {
    return text.contains("\uFFFD");
  }
}
