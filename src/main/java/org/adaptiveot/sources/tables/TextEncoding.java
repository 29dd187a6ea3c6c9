package org.adaptiveot.sources.tables;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Text;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.KnownFormat;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ReaderInputStream;

/**
 * How a file's bytes become UTF-8.
 *
 * @param markBytes the length of its byte-order mark
 */
public record TextEncoding(boolean gzip, String charset, int markBytes) implements Serializable {

  private static final int BUFFER_BYTES = 1 << 16;
  private static final int PROBE_BYTES = 512;

  /** The start of a file that has many control characters. */
  private static final Pattern BINARY = Pattern.compile("([^\\x00-\\x08]*+[\\x00-\\x08]){24}");

  /** Reads what a file marks: gzip, and a byte-order mark. */
  public static TextEncoding marked(InputFile file) throws IOException {
    String head = new TextEncoding(false, "UTF-8", 0).head(file);
    boolean gzip = head.startsWith("\u001F\u008B");
    if (gzip) {
      head = new TextEncoding(true, "UTF-8", 0).head(file);
    }
    Optional<ByteOrderMark> mark = Text.mark(head.getBytes(StandardCharsets.ISO_8859_1));
    return new TextEncoding(
        gzip,
        mark.map(ByteOrderMark::getCharsetName).orElse("UTF-8"),
        mark.map(ByteOrderMark::length).orElse(0));
  }

  /** The encoding of a table. A file in some other format is refused by that format's name. */
  static TextEncoding of(InputFile file, TableOptions options) throws IOException {
    TextEncoding marked = marked(file);
    String head = marked.head(file);
    Optional<KnownFormat> other = KnownFormat.of(file.path().getName(), head);
    if (other.isPresent()) {
      throw new InputException(file + " " + other.get().refusal());
    }

    String charset =
        marked.markBytes == 0 && options.encoding() != null ? options.encoding() : marked.charset;
    if (!charset.startsWith("UTF-16") && BINARY.matcher(head).lookingAt()) {
      throw new InputException(
          file
              + " is neither text nor Parquet, or is damaged. If it is UTF-16 with no byte-order mark, pass --encoding UTF-16LE.");
    }
    return new TextEncoding(marked.gzip, charset, marked.markBytes);
  }

  /** The first bytes of the text as UTF-8, one to a character. */
  public String head(InputFile file) throws IOException {
    try (InputStream text = text(file, 0, file.size())) {
      return new String(text.readNBytes(PROBE_BYTES), StandardCharsets.ISO_8859_1);
    }
  }

  /** The text of a file as UTF-8, without so many of those bytes. */
  public InputStream text(InputFile file, long skipped) throws IOException {
    if (!gzip && charset.equals("UTF-8")) {
      return file.open(markBytes + skipped, file.size());
    }
    InputStream text = text(file, 0, file.size());
    IOUtils.skipFully(text, skipped);
    return text;
  }

  /** The UTF-8 of a range of the file's bytes. What is no text becomes U+FFFD. */
  InputStream text(InputFile file, long start, long end) throws IOException {
    InputStream bytes = file.open(start, end);
    try {
      InputStream plain = gzip ? new GZIPInputStream(bytes, BUFFER_BYTES) : bytes;
      plain.skipNBytes(start == 0 ? markBytes : 0);
      return charset.equals("UTF-8")
          ? plain
          : ReaderInputStream.builder()
              .setReader(new InputStreamReader(plain, charset))
              .setCharset(StandardCharsets.UTF_8)
              .get();
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
  }

  /** Whether reading can begin after any line feed. */
  public boolean isSplittable() {
    Charset set = Charset.forName(charset);
    boolean singleByte = set.canEncode() && set.newEncoder().maxBytesPerChar() == 1;
    return !gzip && (charset.equals("UTF-8") || (singleByte && "\n".getBytes(set)[0] == '\n'));
  }

  /** The rest of a message about a word that is needed, and cannot be decoded. */
  String refusal(String word) {
    return "'%s' is not %s. Pass --encoding with the file's code page (windows-1252 in Western Europe and the Americas), or save it as UTF-8."
        .formatted(ColumnNames.shown(word), charset);
  }
}
