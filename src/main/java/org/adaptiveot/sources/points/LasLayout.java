package org.adaptiveot.sources.points;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.ExtraDimension;
import org.adaptiveot.las.Grid;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.PointFormat;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.tables.ColumnNames;

/**
 * Where a file's columns go in a LAS record: to the standard field of their name if their values
 * fit it, else to an extra dimension.
 *
 * @param targets the attribute of each column
 * @param factors by which each column is multiplied
 */
public record LasLayout(LasHeader header, List<Attribute> targets, double[] factors)
    implements Serializable {
  private static final int PLAIN_FORMAT = 6;
  private static final int COLOUR_FORMAT = 7;
  private static final int INFRARED_FORMAT = 8;
  private static final int LEAST_DECIMALS = 2;
  private static final Set<DataType> WIDE = EnumSet.of(DataType.INT64, DataType.UINT64);
  private static final double MOST_STEPS = 4.2e9;
  private static final double STEPS_PER_ROUND_OFFSET = 1e6;
  private static final int MOST_EXTRA_DIMENSIONS = 300;

  /** Other programs' names for standard fields, without case or punctuation. */
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "class", "classification",
          "returnnum", "returnnumber",
          "numreturns", "numberofreturns",
          "diffusered", "red",
          "diffusegreen", "green",
          "diffuseblue", "blue",
          "infrared", "nir");

  static LasLayout of(List<String> names, ValueRange[] ranges, Crs crs, boolean stretch)
      throws Damage {
    double[] factors = new double[names.size()];
    Arrays.fill(factors, 1);
    Grid grid = grid(ranges);
    List<Attribute> standard = LasHeader.of(INFRARED_FORMAT, grid).attributes();
    Set<String> taken = new HashSet<>();
    standard.forEach(field -> taken.add(field.name()));
    List<String> homes = new ArrayList<>(List.of("x", "y", "z"));
    List<ExtraDimension> extras = new ArrayList<>();
    for (int column = 3; column < names.size(); column++) {
      ValueRange range = ranges[column];
      Optional<Attribute> named =
          field(names.get(column), standard).filter(one -> !homes.contains(one.name()));
      if (stretch && named.isPresent()) {
        factors[column] = factor(named.get().name(), range);
      }
      boolean stretched = factors[column] != 1;
      Optional<Attribute> field = named.filter(one -> stretched || fits(range, one));
      String home = field.isPresent() ? field.get().name() : freeName(names.get(column), taken);
      homes.add(home);
      if (field.isEmpty()) {
        extras.add(new ExtraDimension(home, type(range), "Column of the source file"));
      }
    }
    if (extras.size() > MOST_EXTRA_DIMENSIONS) {
      throw new Damage("has more than " + MOST_EXTRA_DIMENSIONS + " attributes for each point");
    }
    boolean coloured = homes.contains("red") || homes.contains("green") || homes.contains("blue");
    int format = homes.contains("nir") ? INFRARED_FORMAT : coloured ? COLOUR_FORMAT : PLAIN_FORMAT;
    LasHeader bare = LasHeader.of(format, grid).with(crs);
    LasHeader header = bare.with(extras);
    List<Attribute> all = header.attributes();
    Iterator<Attribute> added = all.listIterator(all.size() - extras.size());
    return new LasLayout(
        header,
        homes.stream().map(home -> bare.attribute(home).orElseGet(added::next)).toList(),
        factors);
  }

  /** Puts a row of {@link PointRows.Part} in the record that starts at a byte. */
  void store(double[] row, byte[] records, int at) {
    Arrays.fill(records, at, at + header.recordLength(), (byte) 0);
    for (int column = 0; column < factors.length; column++) {
      Attribute target = targets.get(column);
      target.set(records, at, factors[column] * row[column]);
      if (row.length >= 2 * factors.length && WIDE.contains(target.type())) {
        LittleEndian.put64(
            records,
            at + target.at(),
            target.stored(records, at) + (long) row[factors.length + column]);
      }
    }
    // LAS counts returns from 1.
    int returns = header.format().returns(records, at);
    int number = Math.max(1, returns & 15);
    records[at + PointFormat.RETURNS_AT] =
        (byte) (number | Math.max(number, returns >> 4 & 15) << 4);
  }

  /** The step that holds every digit, or else the finest at which 32 bits span the points. */
  private static Grid grid(ValueRange[] ranges) throws Damage {
    double[] scale = new double[3];
    double[] offset = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      ValueRange range = ranges[axis];
      double span = Math.max(0, range.max - range.min);
      double centre = range.min <= range.max ? range.min + span / 2 : 0;
      int decimals = Math.max(LEAST_DECIMALS, range.decimals);
      // A step must also be well above the rounding of the coordinates themselves.
      double finest = Math.max(span / MOST_STEPS, 64 * Math.ulp(Math.abs(centre) + span));
      while (decimals >= LEAST_DECIMALS && Math.pow(10, -decimals) < finest) {
        decimals--;
      }
      if (decimals < LEAST_DECIMALS) {
        throw new Damage(
            "has %s from %s to %s, which cannot all be coordinates of one survey"
                .formatted("xyz".charAt(axis), range.min, range.max));
      }
      scale[axis] = 1 / Math.pow(10, decimals);
      double round = STEPS_PER_ROUND_OFFSET * scale[axis];
      boolean fitsFromZero = Math.abs(centre) + span / 2 < MOST_STEPS / 2 * scale[axis];
      offset[axis] = fitsFromZero ? 0 : Math.rint(centre / round) * round;
    }
    return new Grid(scale, offset);
  }

  private static Optional<Attribute> field(String name, List<Attribute> standard) {
    String plain = ColumnNames.key(name).replaceFirst("^scalar_", "").replaceAll("[ _]", "");
    String wanted = SYNONYMS.getOrDefault(plain, plain);
    return standard.stream()
        .filter(field -> field.name().replace("_", "").equals(wanted))
        .findFirst();
  }

  /** To 16 bits: from shares of 1, or from colours of 8 bits. */
  private static double factor(String field, ValueRange range) {
    boolean colour = List.of("red", "green", "blue", "nir").contains(field);
    if (!(colour || field.equals("intensity")) || !range.finite || range.min < 0) {
      return 1;
    }
    return range.decimals > 0 && range.max <= 1
        ? 0xFFFF
        : colour && range.isIntegersWithin(0, 0xFF) ? 0x101 : 1;
  }

  private static boolean fits(ValueRange range, Attribute field) {
    if (field.type() == DataType.FLOAT64) {
      return true;
    }
    int bits = field.mask() == 0 ? 8 * field.type().size() : Integer.bitCount(field.mask());
    return !field.isScaled() && range.isIntegersWithin(0, Math.pow(2, bits) - 1);
  }

  private static DataType type(ValueRange range) {
    if (range.isIntegersWithin(Integer.MIN_VALUE, Integer.MAX_VALUE)) {
      return DataType.INT32;
    }
    if (range.isWide() && range.finite && range.size() < (range.min < 0 ? 0x1p63 : 0x1p64)) {
      return range.max < 0x1p63 ? DataType.INT64 : DataType.UINT64;
    }
    return range.floats ? DataType.FLOAT32 : DataType.FLOAT64;
  }

  /** The column's name, cut to what LAS holds, with a number after it if it is taken. */
  private static String freeName(String column, Set<String> taken) {
    String clean =
        column
            .substring(0, Math.min(column.length(), 2 * ExtraDimension.TEXT_SIZE))
            .replaceAll("\\p{Cc}", "_");
    for (int copy = 1; ; copy++) {
      String free = ExtraDimension.fittedName(clean, copy == 1 ? "" : "_" + copy);
      if (taken.add(ColumnNames.key(free))) {
        return free;
      }
    }
  }
}
