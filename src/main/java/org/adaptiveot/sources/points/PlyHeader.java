package org.adaptiveot.sources.points;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.bytes.Damage;
import org.jspecify.annotations.Nullable;

/** The header of a PLY file. */
record PlyHeader(Format format, List<Element> elements) {
  private static final int MAX_PROPERTIES = 1000;

  /**
   * The first names of the types, in the order of {@link DataType}, whose own are the later ones.
   */
  private static final List<String> OLD_TYPES =
      List.of(
          "uchar", "char", "ushort", "short", "uint", "int", "ulong", "long", "float", "double");

  /** The three encodings, named as the header does. */
  enum Format {
    ASCII,
    BINARY_LITTLE_ENDIAN,
    BINARY_BIG_ENDIAN
  }

  /**
   * A number, or a list of them.
   *
   * @param length the type of a list's length; null for a single number
   */
  record Property(String name, DataType type, @Nullable DataType length) implements Serializable {}

  /** A kind of record, such as vertex or face, and how many of them follow. */
  record Element(String name, long count, List<Property> properties) implements Serializable {
    boolean hasLists() {
      return properties.stream().anyMatch(property -> property.length != null);
    }
  }

  /** Leaves the lines at the header's last. */
  static PlyHeader read(HeaderLines lines) throws Damage {
    if (!lines.next() || !lines.words().get(0).equalsIgnoreCase("ply")) {
      throw new Damage("does not begin with 'ply', so it is no PLY file");
    }
    Format format = null;
    List<Element> elements = new ArrayList<>();
    while (lines.next()) {
      String[] words = lines.words().toArray(String[]::new);
      try {
        switch (words[0].toLowerCase(Locale.ROOT)) {
          case "format" -> format = Format.valueOf(words[1].toUpperCase(Locale.ROOT));
          case "element" -> elements.add(element(words));
          case "property" -> addProperty(elements, words);
          case "end_header" -> {
            if (format == null) {
              throw new Damage("has no format line in its header");
            }
            return new PlyHeader(format, elements);
          }
          case "comment", "obj_info" -> {}
          default -> throw new IllegalArgumentException("unknown keyword");
        }
      } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
        throw new Damage(
            "has a header whose line %s is not PLY: '%s'".formatted(lines.line(), lines.shown()),
            "Mend it, or export the file again.");
      }
    }
    throw new Damage("has no end_header line in its first MiB");
  }

  private static Element element(String[] words) {
    long count = Long.parseLong(words[2]);
    if (count < 0) {
      throw new IllegalArgumentException("negative count");
    }
    return new Element(words[1], count, new ArrayList<>());
  }

  private static void addProperty(List<Element> elements, String[] words) throws Damage {

    List<Property> properties = elements.get(elements.size() - 1).properties;
    if (properties.size() == MAX_PROPERTIES) {
      throw new Damage(
          "has more than " + Damage.number(MAX_PROPERTIES) + " properties in one element");
    }
    properties.add(
        words[1].equalsIgnoreCase("list")
            ? new Property(words[4], type(words[3]), type(words[2]))
            : new Property(words[2], type(words[1]), null));
  }

  private static DataType type(String name) {
    int old = OLD_TYPES.indexOf(name.toLowerCase(Locale.ROOT));
    return old < 0 ? DataType.valueOf(name.toUpperCase(Locale.ROOT)) : DataType.withCode(old + 1);
  }
}
