package org.adaptiveot.jobs.change.settings;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.adaptiveot.core.Text;
import org.adaptiveot.las.crs.CrsOverride;
import org.adaptiveot.sources.PolygonFile;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Catalogue.BadTiles;
import org.adaptiveot.sources.tiles.Workers;
import org.jspecify.annotations.Nullable;

/** All that decides the result of a {@code change} run. */
public record ChangeSettings(
    Input before,
    Input after,
    BadTiles badTiles,
    TableOptions tables,
    ChangeOptions options,
    Format format,
    String title)
    implements Serializable {

  /** One epoch's file, folder or glob, and what the user says of its coordinates. */
  public record Input(String path, CrsOverride crs) implements Serializable {}

  /** The format of the output tiles. LAS stands for LAZ too. */
  public enum Format {
    LAS,
    PARQUET
  }

  /** The defaults, for two paths. */
  public static ChangeSettings of(String before, String after) {
    return new ChangeSettings(
        new Input(before, CrsOverride.NONE),
        new Input(after, CrsOverride.NONE),
        BadTiles.REFUSE,
        TableOptions.DEFAULTS,
        ChangeOptions.DEFAULTS,
        Format.LAS,
        "");
  }

  public ChangeSettings with(ChangeOptions other) {
    return new ChangeSettings(before, after, badTiles, tables, other, format, title);
  }

  public ChangeSettings withPaths(UnaryOperator<String> change) {
    return between(
        new Input(change.apply(before.path()), before.crs()),
        new Input(change.apply(after.path()), after.crs()));
  }

  /** The same settings for two other epochs. */
  public ChangeSettings between(Input first, Input second) {
    return new ChangeSettings(first, second, badTiles, tables, options, format, title);
  }

  public Input input(Side epoch) {
    return epoch == Side.BEFORE ? before : after;
  }

  /** The files that the run reads besides its epochs, by their flags. */
  public Map<String, String> aids() {
    Map<String, @Nullable String> named = new TreeMap<>();
    named.put("--stable", options.stable());
    named.put("--initial", options.initial());
    named.put("--zones", options.zones());
    named.put("--exclude", options.exclude());
    named.put("--check-points", options.checkPoints());
    named.put("--before-error", options.grid(Side.BEFORE));
    named.put("--after-error", options.grid(Side.AFTER));
    named.values().removeIf(Objects::isNull);
    return Map.copyOf(named);
  }

  /** By their flags, digests that tell whether those files have changed. */
  public Map<String, String> fingerprints(Storage storage) {
    Map<String, String> digests = new TreeMap<>(aids());
    digests.replaceAll(
        (flag, path) ->
            flag.endsWith("-error")
                ? Catalogue.of(storage, path, tables, BadTiles.REFUSE, Workers.HERE)
                    .fingerprint(storage)
                : PolygonFile.fingerprintOf(storage, path));
    return digests;
  }

  /** The settings by the names of their flags, with null for what is left to the data. */
  public Map<String, Object> byName() {
    Map<String, Object> named = new LinkedHashMap<>();
    for (Side epoch : Side.values()) {
      CrsOverride given = input(epoch).crs();
      named.put(epoch.label(), input(epoch).path());
      named.put(epoch.label() + "_crs", given.crs() == null ? null : given.crs().wkt());
      named.put(
          epoch.label() + "_units",
          given.units().isEmpty()
              ? null
              : given.units().stream().map(unit -> unit.name()).toList());
    }
    named.put("format", format.name().toLowerCase(Locale.ROOT));
    named.put("skip_bad_tiles", badTiles == BadTiles.SKIP);
    named.put("skip_bad_rows", tables.badRows() == TableOptions.BadRows.SKIP);
    named.put("encoding", tables.encoding());
    named.put("nodata", tables.noData() == null ? null : tables.noData().toString());
    named.put(
        "decimal",
        tables.decimal() == null ? null : tables.decimal().name().toLowerCase(Locale.ROOT));
    named.putAll(options.values());
    List<Integer> classes = options.chosenClasses();
    named.put("classes", classes == null ? null : ClassList.label(classes));
    named.put("register", options.register().toString());
    named.put("scanner", options.scanner().isEmpty() ? null : options.scanners());

    named.replaceAll((name, value) -> value instanceof String text ? Text.redacted(text) : value);
    return named;
  }

  /** Every path that a run reads, and so must not replace. */
  public List<String> files() {
    return Stream.concat(Stream.of(before.path(), after.path()), aids().values().stream())
        .filter(path -> !path.isEmpty())
        .toList();
  }
}
