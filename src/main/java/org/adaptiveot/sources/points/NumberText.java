package org.adaptiveot.sources.points;

import java.io.IOException;
import java.io.Serializable;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.tables.TextEncoding;

/**
 * The numbers of a text file from some place on.
 *
 * @param offset in bytes of UTF-8
 * @param linesBefore how many lines end before that place
 */
public record NumberText(
    InputFile file, TextEncoding encoding, Comma comma, long offset, long linesBefore)
    implements Serializable {
  /** What a comma among the numbers does. */
  public enum Comma {
    SEPARATES,
    DECIMAL_MARK,
    GROUPS_THOUSANDS
  }

  public NumberReader open() throws IOException {
    return new NumberReader(this, encoding.text(file, offset));
  }

  /** The points of a part. Text that must be decoded from its start has fewer parts. */
  public int partSize() {
    return (encoding.isSplittable() ? 1 : 4) * PointRows.USUAL_PART;
  }
}
