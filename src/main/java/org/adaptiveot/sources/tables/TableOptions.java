package org.adaptiveot.sources.tables;

import java.io.Serializable;
import java.nio.charset.Charset;
import org.adaptiveot.core.InputException;
import org.jspecify.annotations.Nullable;

/**
 * What a table or a grid cannot say of itself, and what to do with rows that cannot be used.
 *
 * @param encoding of files without a byte-order mark; null for UTF-8
 * @param decimal null to take it from the file
 * @param noData what a grid holds in empty cells, beside any value that it states
 * @param surveys whether a mesh stands for its faces, and colours are brought to the range of LAS
 */
public record TableOptions(
    @Nullable String encoding,
    @Nullable Decimal decimal,
    BadRows badRows,
    @Nullable Double noData,
    boolean surveys)
    implements Serializable {
  public static final TableOptions DEFAULTS = new TableOptions(null, null, BadRows.REFUSE);

  /** The mark before the fraction. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** The fate of a row with too few or too many cells, or without a number that we need. */
  public enum BadRows {
    REFUSE,
    SKIP
  }

  public TableOptions(@Nullable String encoding, @Nullable Decimal decimal, BadRows badRows) {
    this(encoding, decimal, badRows, null, false);
  }

  public TableOptions forSurveys() {
    return new TableOptions(encoding, decimal, badRows, noData, true);
  }

  public TableOptions {
    if (encoding != null) {
      try {
        encoding = Charset.forName(encoding).name();
      } catch (IllegalArgumentException e) {
        throw new InputException(
            "'%s' is no encoding. Name one such as windows-1252, windows-1251, GBK or Shift_JIS."
                .formatted(encoding),
            e);
      }
    }
  }
}
