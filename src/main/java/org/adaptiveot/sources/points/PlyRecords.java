package org.adaptiveot.sources.points;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.points.PlyHeader.Element;
import org.adaptiveot.sources.points.PlyHeader.Format;
import org.adaptiveot.sources.points.PlyHeader.Property;
import org.adaptiveot.sources.tables.ColumnNames;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.UnsynchronizedBufferedInputStream;
import org.apache.commons.lang3.ArrayUtils;

/** The records after a PLY header, one at a time. */
sealed interface PlyRecords extends Closeable {
  /** A place in the file at which a record starts. */
  @FunctionalInterface
  interface Start extends Serializable {
    PlyRecords open() throws IOException;
  }

  /** Takes the items of a record's lists. */
  @FunctionalInterface
  interface Lists {
    Lists IGNORED = (property, item) -> {};

    void add(int property, double item);
  }

  /** The records that follow the header's last line. */
  static PlyRecords below(HeaderLines header, Format format, InputFile file) throws IOException {
    return format == Format.ASCII
        ? new Text(header.below().open())
        : new Binary(file, format, header.end());
  }

  /**
   * Reads a record: one value for each property, which for a list is its length.
   *
   * @throws EOFException if the file ends first
   */
  void read(Element element, double[] values, Lists lists) throws IOException;

  /** Whether anything but blanks is left. This may use up a record. */
  boolean hasMore() throws IOException;

  /** Where the next record starts. */
  Start rest();

  /** The line of the last record of text; 0 in a binary file. */
  long line();

  /** One record a line. */
  final class Text implements PlyRecords {
    private final NumberReader numbers;

    private Text(NumberReader numbers) {
      this.numbers = numbers;
    }

    @Override
    public void read(Element element, double[] values, Lists lists) throws IOException {
      int count = numbers.nextLine();
      if (count == 0) {
        throw new EOFException();
      }
      long cell = 0;
      int index = 0;
      for (; index < values.length && cell < count; index++) {
        values[index] = numbers.values()[(int) cell++];
        long end =
            cell + (element.properties().get(index).length() == null ? 0 : length(values[index]));
        for (; cell < Math.min(end, count); cell++) {
          lists.add(index, numbers.values()[(int) cell]);
        }
        cell = end;
      }
      if (index < values.length || cell != count) {
        throw new Damage(
            "has %s values on line %s, which is not what its header gives each %s"
                .formatted(count, line(), ColumnNames.shown(element.name())));
      }
    }

    @Override
    public boolean hasMore() throws IOException {
      return numbers.next();
    }

    @Override
    public Start rest() {
      NumberText rest = numbers.rest();
      return () -> new Text(rest.open());
    }

    @Override
    public long line() {
      return numbers.line();
    }

    @Override
    public void close() throws IOException {
      numbers.close();
    }
  }

  /** Values back to back, in either byte order. */
  final class Binary implements PlyRecords {
    private final InputFile file;
    private final Format format;
    private final InputStream in;
    private final byte[] bytes = new byte[Long.BYTES];
    private long position;

    private Binary(InputFile file, Format format, long offset) throws IOException {
      if (offset > file.size()) {
        throw new Damage("has binary records, but is saved as text");
      }
      this.file = file;
      this.format = format;
      in =
          new UnsynchronizedBufferedInputStream.Builder()
              .setInputStream(file.open(offset, file.size()))
              .get();
      position = offset;
    }

    private static Start at(InputFile file, Format format, long offset) {
      return () -> new Binary(file, format, offset);
    }

    @Override
    public void read(Element element, double[] values, Lists lists) throws IOException {
      for (int i = 0; i < values.length; i++) {
        Property property = element.properties().get(i);
        DataType length = property.length();
        values[i] = next(length == null ? property.type() : length);
        for (long left = length == null ? 0 : length(values[i]); left > 0; left--) {
          lists.add(i, next(property.type()));
        }
      }
    }

    private double next(DataType type) throws IOException {
      IOUtils.readFully(in, bytes, 0, type.size());
      position += type.size();
      if (format == Format.BINARY_BIG_ENDIAN) {
        ArrayUtils.reverse(bytes, 0, type.size());
      }
      return type.valueOf(type.bits(bytes, 0));
    }

    /** Some writers end a binary file with a line end. */
    @Override
    public boolean hasMore() {
      return file.size() - position > 2;
    }

    @Override
    public Start rest() {
      return at(file, format, position);
    }

    @Override
    public void close() throws IOException {
      in.close();
    }

    @Override
    public long line() {
      return 0;
    }
  }

  private static long length(double value) throws Damage {
    if (!(value >= 0 && value <= Integer.MAX_VALUE && value % 1 == 0)) {
      throw new Damage("has a list of length " + value);
    }
    return (long) value;
  }
}
