package org.adaptiveot.las;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.bytes.LittleEndian;

/**
 * Turns a file's records into records with more extra dimensions. All their bytes are kept, except
 * those of the same dimensions from an earlier run.
 */
public final class Widening {
  private static final int MOST_DESCRIPTORS = Vlr.LARGEST_CONTENT / Descriptor.SIZE;

  /** Bytes that are copied from each record. */
  private record Run(int from, int to, int length) {}

  /** The values to add. */
  @FunctionalInterface
  public interface Values {
    /** Both are counted from 0: the dimension in the order given, the point in file order. */
    double get(int dimension, int point);
  }

  private final int oldLength;
  private final List<Run> runs = new ArrayList<>();
  private final List<Attribute> added = new ArrayList<>();
  private final LasHeader header;

  public Widening(LasHeader source, List<ExtraDimension> dimensions) {
    oldLength = source.recordLength();
    List<Descriptor> old = Descriptor.completed(source.vlrs(), source.extraBytes());
    List<Descriptor> fresh = dimensions.stream().map(Descriptor::of).toList();
    Set<String> taken = new HashSet<>();
    old.forEach(descriptor -> taken.add(descriptor.name()));
    fresh.forEach(descriptor -> taken.add(descriptor.name()));

    List<Descriptor> all = new ArrayList<>();
    int from = source.format().length();
    int to = from;
    runs.add(new Run(0, 0, from));
    for (Descriptor one : old) {
      var namesake = fresh.stream().filter(other -> other.name().equals(one.name())).findAny();
      if (namesake.isEmpty() || !namesake.get().description().equals(one.description())) {
        all.add(namesake.isEmpty() ? one : one.named(freeName(one.name(), taken)));
        runs.add(new Run(from, to, one.size()));
        to += one.size();
      }
      from += one.size();
    }
    for (Descriptor one : fresh) {
      all.add(one);
      added.addAll(one.attributes(to));
      to += one.size();
    }
    if (from < oldLength) {
      // Bytes that cannot be described must come last, or readers would not find ours.
      runs.add(new Run(from, to, oldLength - from));
      to += oldLength - from;
    }
    if (all.size() > MOST_DESCRIPTORS || to > LasHeader.LONGEST_RECORD) {
      throw new InputException(
          "A point cannot have %d extra dimensions in %d bytes: the limits are %d and %d."
              .formatted(all.size(), to, MOST_DESCRIPTORS, LasHeader.LONGEST_RECORD));
    }
    header = source.with(describing(source.vlrs(), all), to);
  }

  /** The header of the widened file. */
  public LasHeader header() {
    return header;
  }

  /** Widens records, of which the first is the point {@code firstPoint} of the values. */
  public byte[] apply(byte[] records, int count, Values values, int firstPoint) {
    int length = header.recordLength();
    byte[] wide = new byte[count * length];
    for (Run run : runs) {
      for (int i = 0; i < count; i++) {
        System.arraycopy(records, i * oldLength + run.from, wide, i * length + run.to, run.length);
      }
    }
    for (int dimension = 0; dimension < added.size(); dimension++) {
      Attribute attribute = added.get(dimension);
      for (int i = 0; i < count; i++) {
        double value = values.get(dimension, firstPoint + i);
        if (attribute.type() == DataType.FLOAT32) { // the usual case, which needs no check
          LittleEndian.put32(
              wide, i * length + attribute.at(), Float.floatToRawIntBits((float) value));
        } else {
          attribute.set(wide, i * length, value);
        }
      }
    }
    return wide;
  }

  private static String freeName(String name, Set<String> taken) {
    for (int copy = 1; ; copy++) {
      String free = ExtraDimension.fittedName(name, copy == 1 ? "_input" : "_input" + copy);
      if (taken.add(free)) {
        return free;
      }
    }
  }

  /** The records, with one at their end that holds all the descriptors. */
  private static List<Vlr> describing(List<Vlr> vlrs, List<Descriptor> descriptors) {
    List<Vlr> records = new ArrayList<>(vlrs);
    records.removeIf(vlr -> vlr.id().equals(Vlr.Id.EXTRA_BYTES));
    if (!descriptors.isEmpty()) {
      ByteArrayOutputStream content = new ByteArrayOutputStream();
      descriptors.forEach(descriptor -> content.writeBytes(descriptor.bytes()));
      records.add(Vlr.of(Vlr.Id.EXTRA_BYTES, "Extra Bytes Record", content.toByteArray()));
    }
    return records;
  }
}
