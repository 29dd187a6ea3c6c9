package org.adaptiveot.sources.e57;

import static org.adaptiveot.las.bytes.LittleEndian.i32;
import static org.adaptiveot.las.bytes.LittleEndian.i64;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsOverride;
import org.adaptiveot.las.crs.LengthUnit;
import org.adaptiveot.sources.HadoopBytes;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.points.NumberReader;
import org.adaptiveot.sources.points.PointRows;
import org.adaptiveot.sources.points.Sidecars;
import org.adaptiveot.sources.points.XmlNode;
import org.adaptiveot.sources.tables.ColumnNames;

/** The scans of an E57 file as one cloud. Its photographs are not read. */
public final class E57File {
  private static final String SIGNATURE = "ASTM-E57";
  private static final int HEAD_SIZE = 48;
  private static final int VERSION_AT = 8;
  private static final int LENGTH_AT = 16;
  private static final int XML_AT = 24;
  private static final int XML_LENGTH_AT = 32;
  private static final int PAGE_SIZE_AT = 40;
  private static final int LONGEST_XML = 32 << 20;

  private E57File() {}

  /** Reads the file's description and the heads of its packets. */
  public static PointRows open(InputFile file) throws IOException {
    try (E57Pages pages = new E57Pages(HadoopBytes.open(file))) {
      XmlNode root = description(pages);
      List<E57Scan> scans = new ArrayList<>();
      for (XmlNode node : root.child("data3D").map(XmlNode::children).orElse(List.of())) {
        scans.add(E57Scan.of(scans.size() + 1, node, pages));
      }
      scans.removeIf(scan -> scan.section().records() == 0);
      List<String> columns = columns(scans);
      List<PointRows.Part> parts = new ArrayList<>();
      for (E57Scan scan : scans) {
        for (E57Section.Run run : scan.section().runs(pages)) {
          parts.add(taker -> scan.read(file, run, columns, taker));
        }
      }
      List<double[]> scanners = scans.stream().flatMap(scan -> scan.scanner().stream()).toList();
      return new PointRows(
          columns, parts, inMetres(crs(file, root)), warnings(scans), scanners, null, false);
    }
  }

  /** When the first scan that says so began, in GPS seconds, or NaN. */
  public static double acquisitionStart(InputFile file) throws IOException {
    try (E57Pages pages = new E57Pages(HadoopBytes.open(file))) {
      return description(pages).child("data3D").stream()
          .flatMap(scans -> scans.children().stream())
          .flatMap(scan -> scan.child("acquisitionStart").stream())
          .mapToDouble(start -> NumberReader.parse(start.textOf("dateTimeValue")))
          .findFirst()
          .orElse(Double.NaN);
    }
  }

  private static XmlNode description(E57Pages pages) throws IOException {
    ByteSource source = pages.source();
    byte[] head = source.read(0, (int) Math.min(source.size(), HEAD_SIZE));
    if (head.length < HEAD_SIZE || !LittleEndian.text(head, 0, 8).equals(SIGNATURE)) {
      throw new Damage("does not start with the header of an E57 file");
    }
    if (source.size() < i64(head, LENGTH_AT)) {
      throw Damage.endsAfter(source.size(), i64(head, LENGTH_AT), "bytes");
    }
    // This checks the first page's checksum.
    head = pages.read(0, HEAD_SIZE);
    if (i32(head, VERSION_AT) > 1 || i64(head, PAGE_SIZE_AT) != E57Pages.PAGE) {
      throw new Damage("is not E57 1.0", "Export it as that, or as LAS.");
    }
    long length = i64(head, XML_LENGTH_AT);
    if (length < 0 || length > LONGEST_XML) {
      throw Damage.pastLimit(Damage.number(length) + " bytes of XML", LONGEST_XML);
    }
    return XmlNode.parse(
        pages.read(E57Pages.logical(i64(head, XML_AT)), (int) length), "a description");
  }

  private static List<String> columns(List<E57Scan> scans) {
    Set<String> columns = new LinkedHashSet<>(PointRows.AXES);
    scans.forEach(scan -> columns.addAll(scan.attributes()));
    if (scans.size() > 1) {
      columns.add(E57Scan.NUMBER);
    }
    return List.copyOf(columns);
  }

  private static List<String> warnings(List<E57Scan> scans) {
    List<String> text =
        scans.stream()
            .flatMap(scan -> scan.section().fields().stream())
            .filter(field -> field.kind() == E57Field.Kind.TEXT)
            .map(E57Field::name)
            .distinct()
            .toList();
    return text.isEmpty()
        ? List.of()
        : List.of(
            "has fields of text, which a copy as LAS cannot keep: " + ColumnNames.listed(text));
  }

  private static Crs crs(InputFile file, XmlNode root) throws IOException {
    Optional<Crs> sidecar = new Sidecars(file).crs();
    String stated = root.textOf("coordinateMetadata");
    if (sidecar.isPresent() || stated.isEmpty()) {
      return sidecar.orElse(Crs.UNKNOWN);
    }
    return Crs.parseOr(
        stated, why -> Crs.UNKNOWN.warning("Its coordinateMetadata is ignored. " + why));
  }

  /** E57 is in metres, whatever the unit of its system. */
  private static Crs inMetres(Crs crs) {
    if (crs.isGeographic()
        || Stream.of(crs.horizontalUnit(), crs.verticalUnit()).allMatch(LengthUnit.METRE::equals)) {
      return crs;
    }
    return new CrsOverride(null, List.of(LengthUnit.METRE))
        .applyTo(crs)
        .warning(
            "It is read in metres, as E57 demands, though it states %s. Pass --units if its writer broke that rule."
                .formatted(crs.describe()));
  }

  static long integer(String text, long usual) throws Damage {
    try {
      return text.isEmpty() ? usual : Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw fault("'" + ColumnNames.shown(text) + "' in place of a whole number");
    }
  }

  static double number(String text, double usual) throws Damage {
    double number = text.isEmpty() ? usual : NumberReader.parse(text);
    if (Double.isNaN(number)) {
      throw fault("'" + ColumnNames.shown(text) + "' in place of a number");
    }
    return number;
  }

  /** For what the checksums vouch for, which another copy of the file would have too. */
  static Damage fault(String what) {
    return new Damage("has " + what, "Export the file again.");
  }
}
