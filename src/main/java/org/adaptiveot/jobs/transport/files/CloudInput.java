package org.adaptiveot.jobs.transport.files;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.jobs.transport.files.NumberTable.Column;
import org.adaptiveot.jobs.transport.files.PlannedFile.Piece;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.ExtraDimension;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.math.Dense;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.CsvWriter.Formulas;
import org.adaptiveot.sources.tables.TableCopy.Computation;
import org.adaptiveot.sources.tables.TableCopy.Counts;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileSplit;
import org.adaptiveot.sources.tiles.TileWriter;
import org.apache.commons.lang3.ArrayUtils;

/** Tiles, whose attributes are the columns. Coordinates are taken as they stand in the files. */
public record CloudInput(String name, Storage storage, Catalogue catalogue) implements Input {
  /** With every attribute as a double, a split of this many points takes about 50 MB. */
  private static final int SPLIT_POINTS = 250_000;

  private static final String DESCRIPTION = "Image under a transport map";

  /** The tile that stands for all in matters of columns and coordinate system. */
  public Tile first() {
    return catalogue.tiles().stream().filter(tile -> tile.points() > 0).findFirst().orElseThrow();
  }

  @Override
  public boolean isCloud() {
    return true;
  }

  @Override
  public List<String> numericColumns() {
    return first().attributes(storage).stream().map(Attribute::name).toList();
  }

  @Override
  public boolean has(String column) {
    return attribute(column).isPresent();
  }

  @Override
  public String column(String column) {
    return attribute(column)
        .orElseThrow(
            () ->
                new InputException(
                    "%s has no column '%s'. Its columns are %s."
                        .formatted(first().file(), column, String.join(", ", numericColumns()))))
        .name();
  }

  @Override
  public List<Part> parts(List<String> columns) {
    Numbers numbers = new Numbers(storage, columns);
    return catalogue.splits(SPLIT_POINTS).stream()
        .filter(split -> split.count() > 0)
        .map(split -> part(split, numbers::of))
        .toList();
  }

  @Override
  public long roughRows() {
    return catalogue.points();
  }

  @Override
  public String fingerprint() {
    return catalogue.fingerprint(storage);
  }

  @Override
  public List<PlannedFile> copy(Addition addition, Form form, Formulas formulas) {
    Images images =
        new Images(
            new Numbers(storage, addition.inputs()),
            addition.computation(),
            addition.names().size());
    if (form == Form.CSV || form == Form.PARQUET) {
      return asTable(addition.names(), images, form, formulas);
    }
    if (form != Form.FOLDER) {
      requireOneTileOf(form);
    }
    TileWriter writer =
        new TileWriter(
            storage,
            addition.names().stream()
                .map(added -> new ExtraDimension(added, DataType.FLOAT64, DESCRIPTION))
                .toList());
    return catalogue.tiles().stream().map(tile -> widened(tile, writer, images)).toList();
  }

  private Optional<Attribute> attribute(String column) {
    return first().header(storage).attribute(column);
  }

  private void requireOneTileOf(Form form) {
    if (catalogue.tiles().size() > 1) {
      throw new InputException(
          "%s has %d tiles, and each gets a copy of its own. Name a folder as the output."
              .formatted(name, catalogue.tiles().size()));
    }
    Form kept = first().header(storage).compressed() ? Form.LAZ : Form.LAS;
    if (form != kept && !(form == Form.COPC && first().isCopc(storage))) {
      throw new InputException(
          "The copy of %s is %s. End the output's name in %s, or name a folder."
              .formatted(name, kept, kept.ending()));
    }
  }

  private static PlannedFile widened(Tile tile, TileWriter writer, Images images) {
    List<Piece> pieces = new ArrayList<>();
    for (TileSplit split : tile.splits(SPLIT_POINTS)) {
      pieces.add(
          out -> {
            double[][] added = split.count() == 0 ? new double[0][] : images.of(split);
            writer.write(split, (dimension, point) -> added[dimension][point], out);
            return new Counts(split.count(), 0);
          });
    }
    String name = tile.file().outputName();
    return pieces.size() == 1
        ? PlannedFile.endToEnd(name, pieces)
        : new PlannedFile(
            name, pieces, (folder, names, out) -> writer.join(tile, folder, names, out));
  }

  /** The table has every attribute that any tile has. */
  private List<PlannedFile> asTable(
      List<String> added, Images images, Form form, Formulas formulas) {
    Map<String, Column> own = new LinkedHashMap<>();
    for (Tile tile : catalogue.tiles()) {
      for (Attribute one : tile.attributes(storage)) {
        own.merge(
            one.name().toLowerCase(Locale.ROOT),
            new Column(one.name(), one.type().isInteger() && !one.isScaled()),
            (earlier, later) -> new Column(earlier.name(), earlier.whole() && later.whole()));
      }
    }
    added.forEach(column -> own.remove(column.toLowerCase(Locale.ROOT)));
    Numbers kept = new Numbers(storage, own.values().stream().map(Column::name).toList());
    List<Part> parts = new ArrayList<>();
    for (TileSplit split : catalogue.splits(SPLIT_POINTS)) {
      if (split.count() > 0) {
        parts.add(part(split, one -> ArrayUtils.addAll(kept.whereverPresent(one), images.of(one))));
      }
    }
    List<Column> columns = new ArrayList<>(own.values());
    added.forEach(column -> columns.add(new Column(column, false)));
    return new NumberTable(columns, formulas).plan(parts, form);
  }

  private static Part part(TileSplit split, Columns columns) {
    return new Part(
        split.tile().file().toString(),
        batches -> {
          batches.accept(columns.of(split));
          return 0;
        });
  }

  @FunctionalInterface
  private interface Columns extends Serializable {
    double[][] of(TileSplit split);
  }

  private record Numbers(Storage storage, List<String> names) implements Serializable {
    /** An extra dimension can hold NaN, which no map takes. */
    double[][] of(TileSplit split) {
      double[][] columns = split.columns(storage, names);
      for (int j = 0; j < columns.length; j++) {
        for (int i = 0; i < split.count(); i++) {
          if (!Double.isFinite(columns[j][i])) {
            throw new InputException(
                "%s, point %d: %s is %s, not a finite number. Remove the point, or use other columns."
                    .formatted(
                        split.tile().file(), split.first() + i + 1, names.get(j), columns[j][i]));
          }
        }
      }
      return columns;
    }

    /** NaN for the attributes that the tile lacks. */
    double[][] whereverPresent(TileSplit split) {
      LasHeader header = split.tile().header(storage);
      List<String> present =
          names.stream().filter(one -> header.attribute(one).isPresent()).toList();
      double[][] columns = split.columns(storage, present);
      double[] missing = Dense.filled(split.count(), Double.NaN);
      return names.stream()
          .map(one -> present.contains(one) ? columns[present.indexOf(one)] : missing)
          .toArray(double[][]::new);
    }
  }

  private record Images(Numbers inputs, Computation computation, int width)
      implements Serializable {
    /** Computes block by block, which keeps the layers' scratch space in cache. */
    double[][] of(TileSplit split) {
      double[][] columns = inputs.of(split);
      double[][] added = new double[width][split.count()];
      for (int from = 0; from < split.count(); from += Block.ROWS) {
        int to = Math.min(split.count(), from + Block.ROWS);
        double[][] images = computation.apply(Dense.slice(columns, from, to));
        for (int j = 0; j < width; j++) {
          System.arraycopy(images[j], 0, added[j], from, to - from);
        }
      }
      return added;
    }
  }
}
