package org.adaptiveot.jobs.change.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Text;
import org.adaptiveot.core.Threads;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.las.crs.Conversion;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsOverride;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.las.crs.SurveyFrame.Footprint;
import org.adaptiveot.sources.PolygonFile;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.EpochDate;
import org.adaptiveot.sources.tiles.GridLayers;
import org.adaptiveot.sources.tiles.PointBlock;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileSplit;
import org.adaptiveot.sources.tiles.Workers;

/** The checked tiles of both epochs, and the frame in which they are compared. */
public record Survey(
    List<Catalogue> catalogues, BatchReader reader, List<Batch> batches, List<String> warnings) {
  private static final int PROBED_POINTS = 50_000;

  public static Survey open(Storage storage, ChangeSettings settings, Workers workers) {

    List<Footprint> footprints = new ArrayList<>();
    List<Map<Crs, Crs>> systems = new ArrayList<>();
    List<Batch> batches = new ArrayList<>();
    Set<String> warnings = new LinkedHashSet<>();
    Function<Side, Catalogue> check =
        epoch ->
            Catalogue.of(
                storage,
                settings.input(epoch).path(),
                settings.tables().forSurveys(),
                settings.badTiles(),
                workers);
    List<Catalogue> catalogues = Threads.map(List.of(Side.values()), 2, check, share -> {});
    for (Side epoch : Side.values()) {
      ChangeSettings.Input input = settings.input(epoch);
      Catalogue catalogue = catalogues.get(epoch.index());
      if (catalogue.points() == 0) {
        throw new InputException(
            "%s holds no points. Pass a survey as --%s.".formatted(input.path(), epoch.label()));
      }
      if (catalogue.isGrids()) {
        GridLayers.requireOne(filled(catalogue), storage);
      }

      batches.addAll(Batch.of(epoch, catalogue.tiles(), batches.size()));
      warnings.addAll(catalogue.warnings());
      Map<Crs, Crs> used = new HashMap<>();
      filled(catalogue).stream()
          .collect(Collectors.groupingBy(Tile::crs, LinkedHashMap::new, Collectors.toList()))
          .forEach(
              (stated, tiles) -> {
                List<Footprint> found = footprints(storage, input.crs(), tiles);
                Crs crs = found.get(0).crs();
                String named = Figures.firstOf(tiles.stream().map(Tile::file).toList());
                crs.warnings().forEach(one -> warnings.add(named + ": " + one));
                used.put(stated, crs);
                footprints.addAll(found);
              });
      systems.add(used);
    }
    List<Catalogue> grids = catalogues.stream().filter(Catalogue::isGrids).toList();
    if (grids.size() == 1) {
      warnings.add(
          grids.get(0).tiles().get(0).file()
              + " is a grid, and the other epoch is a cloud. A grid has one height for each cell, so"
              + " at walls and in trees the two differ without any change, which widens the volumes'"
              + " uncertainty. Grid both in the same way to avoid that.");
    }
    SurveyFrame frame = SurveyFrame.of(footprints);
    warnings.addAll(frame.warnings());
    return new Survey(
        catalogues,
        new BatchReader(storage, frame, systems),
        List.copyOf(batches),
        List.copyOf(warnings));
  }

  /** A digest of an epoch's file names, sizes and dates, which tells whether they have changed. */
  public String fingerprint(Side epoch) {
    return catalogue(epoch).fingerprint(reader.storage());
  }

  /** Of both epochs. */
  public long points() {
    return catalogues.stream().mapToLong(Catalogue::points).sum();
  }

  /** The first epoch's batches, which are numbered from 0. */
  public List<Batch> firstBatches() {
    return batches.stream().filter(batch -> batch.epoch() == Side.BEFORE).toList();
  }

  /** The same tiles, read into another frame. */
  public Survey in(SurveyFrame other) {
    return new Survey(
        catalogues, new BatchReader(reader.storage(), other, reader.systems()), batches, warnings);
  }

  public SurveyFrame frame() {
    return reader.frame();
  }

  /** The polygons of a file, in the frame. */
  public PolygonFile polygons(String path) {
    return PolygonFile.read(reader.storage(), path, frame(), system(Side.BEFORE));
  }

  /** An epoch's cells, if it is made of elevation grids. */
  public Optional<EpochGrid> grid(Side epoch) {
    return Optional.of(catalogue(epoch))
        .filter(Catalogue::isGrids)
        .map(grids -> EpochGrid.of(filled(grids), crs -> conversion(epoch, crs)));
  }

  /** When both epochs were scanned, as given or by their names or GPS times, or else nothing. */
  public List<EpochDate> dates(ChangeSettings settings) {
    if (!settings.options().dates().isEmpty()) {
      return settings.options().dates();
    }
    return EpochDate.ofAll(
        List.of(Text.redacted(settings.before().path()), Text.redacted(settings.after().path())),
        k ->
            EpochDate.scanned(
                reader.storage(),
                filled(catalogue(k == 0 ? Side.BEFORE : Side.AFTER)).stream()
                    .map(Tile::file)
                    .toList()));
  }

  /** Whether the epochs state different datums or height systems. */
  public boolean statesDifferentDatums() {
    return system(Side.BEFORE).hasOtherDatumThan(system(Side.AFTER));
  }

  /** The system in which an epoch's first tile is read. */
  public Crs system(Side epoch) {
    return frame().systemOf(used(epoch, filled(catalogue(epoch)).get(0).crs()));
  }

  /** Into the frame, for an epoch's tiles that state a system. */
  public Conversion conversion(Side epoch, Crs stated) {
    return frame().conversion(used(epoch, stated));
  }

  private Crs used(Side epoch, Crs stated) {
    return Objects.requireNonNull(reader.systems().get(epoch.index()).get(stated));
  }

  private static List<Tile> filled(Catalogue catalogue) {
    return catalogue.tiles().stream().filter(tile -> tile.points() > 0).toList();
  }

  public Catalogue catalogue(Side epoch) {
    return catalogues.get(epoch.index());
  }

  /** Where tiles of one system lie, from real points: a header may lie or count a stray point. */
  private static List<Footprint> footprints(Storage storage, CrsOverride given, List<Tile> tiles) {
    Tile largest = tiles.stream().max(Comparator.comparingLong(Tile::points)).orElseThrow();
    PointBlock probe =
        new TileSplit(largest, 0, (int) Math.min(largest.points(), PROBED_POINTS)).read(storage);
    double[][] columns = {probe.x(), probe.y(), probe.z()};
    double[] min = new double[3];
    double[] max = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double[] column = columns[axis];
      double[] some = SampleSpread.sorted(column.length, i -> column[i]);
      min[axis] = some[some.length / 100];
      max[axis] = some[some.length - 1 - some.length / 100];
    }
    Crs checked = given.applyTo(largest.crs()).checkedAgainst(min, max);
    Optional<String> refusal = checked.refusal(min, max, given);
    if (refusal.isPresent()) {
      throw new InputException(largest.file() + ": " + refusal.get());
    }
    return tiles.stream()
        .map(tile -> new Footprint(tile.file().toString(), checked, min, max))
        .toList();
  }
}
