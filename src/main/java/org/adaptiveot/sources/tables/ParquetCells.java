package org.adaptiveot.sources.tables;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;

/** Parquet's values as numbers and as text. */
final class ParquetCells {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private ParquetCells() {}

  static boolean isFlat(Type type) {
    return type.isPrimitive() && !type.isRepetition(Type.Repetition.REPEATED);
  }

  static boolean isFloat(Type type) {
    return isFlat(type)
        && List.of(PrimitiveTypeName.FLOAT, PrimitiveTypeName.DOUBLE)
            .contains(type.asPrimitiveType().getPrimitiveTypeName());
  }

  static boolean isSet(ColumnReader cell) {
    return cell.getCurrentDefinitionLevel() == cell.getDescriptor().getMaxDefinitionLevel();
  }

  /** Of a column of floats; NaN for a null. */
  static double number(ColumnReader cell) {
    boolean single =
        cell.getDescriptor().getPrimitiveType().getPrimitiveTypeName() == PrimitiveTypeName.FLOAT;
    return !isSet(cell) ? Double.NaN : single ? cell.getFloat() : cell.getDouble();
  }

  /** Integers, floats and decimals; not dates, times or truth values. */
  static boolean isNumeric(Type type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    return isFlat(type)
        && switch (type.asPrimitiveType().getPrimitiveTypeName()) {
          case FLOAT, DOUBLE -> true;
          case INT32, INT64 ->
              meaning == null
                  || meaning instanceof IntLogicalTypeAnnotation
                  || meaning instanceof DecimalLogicalTypeAnnotation;
          default -> meaning instanceof DecimalLogicalTypeAnnotation;
        };
  }

  /** NaN for a null, and for what is no number. Text that spells a number is one. */
  static double number(Group row, int field) {
    Type type = row.getType().getType(field);
    if (!isFlat(type) || row.getFieldRepetitionCount(field) == 0) {
      return Double.NaN;
    }
    return switch (type.asPrimitiveType().getPrimitiveTypeName()) {
      case DOUBLE -> row.getDouble(field, 0);
      case FLOAT -> row.getFloat(field, 0);
      default -> Notation.PLAIN.parse(text(row, field));
    };
  }

  /** A flat cell that is not null: times as in ISO 8601, raw bytes in hexadecimal. */
  static String text(Group row, int field) {
    PrimitiveType type = row.getType().getType(field).asPrimitiveType();
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();

    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> String.valueOf(row.getBoolean(field, 0));
      case FLOAT -> NumberOutput.toString(row.getFloat(field, 0), true);
      case DOUBLE -> NumberOutput.toString(row.getDouble(field, 0), true);
      case INT32 -> whole(row.getInteger(field, 0), type);
      case INT64 -> whole(row.getLong(field, 0), type);
      case INT96 -> {
        NanoTime time = NanoTime.fromBinary(row.getInt96(field, 0));
        yield Instant.EPOCH
            .plus(time.getJulianDay() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS)
            .plusNanos(time.getTimeOfDayNanos())
            .toString();
      }
      case BINARY, FIXED_LEN_BYTE_ARRAY -> {
        var bytes = row.getBinary(field, 0);
        if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
          yield new BigDecimal(new BigInteger(bytes.getBytes()), decimal.getScale())
              .toPlainString();
        }
        boolean fixed = type.getPrimitiveTypeName() == PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY;
        yield meaning == null
            ? HexFormat.of().formatHex(bytes.getBytes())
            : fixed ? type.stringifier().stringify(bytes) : bytes.toStringUsingUTF8();
      }
    };
  }

  private static String whole(long value, PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return BigDecimal.valueOf(value, decimal.getScale()).toPlainString();
    }
    if (meaning instanceof DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(value).toString();
    }
    if (meaning instanceof TimeLogicalTypeAnnotation time) {
      return LocalTime.MIDNIGHT.plus(value, ChronoUnit.valueOf(time.getUnit().name())).toString();
    }
    if (meaning instanceof TimestampLogicalTypeAnnotation stamp) {
      String instant =
          Instant.EPOCH.plus(value, ChronoUnit.valueOf(stamp.getUnit().name())).toString();
      return stamp.isAdjustedToUTC() ? instant : instant.replace("Z", "");
    }
    boolean narrow = type.getPrimitiveTypeName() == PrimitiveTypeName.INT32;
    return narrow ? type.stringifier().stringify((int) value) : type.stringifier().stringify(value);
  }
}
