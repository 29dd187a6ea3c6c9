package org.adaptiveot.jobs.change.plan;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.read.EpochGrid;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.las.crs.Conversion;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Catalogue.BadTiles;
import org.adaptiveot.sources.tiles.PointBlock;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileSplit;
import org.adaptiveot.sources.tiles.Workers;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Source;
import org.adaptiveot.survey.error.StatedError;
import org.adaptiveot.survey.registration.Registration;

/** What is known of how each epoch was made, and the raster that follows from it. */
final class Sources {
  /** The cells of an error grid, which every task holds. */
  private static final int MOST_ERROR_CELLS = 4_000_000;

  private Sources() {}

  /** The coarser epoch's grid, if its cells are squares along the frame's axes. */
  static Optional<EpochGrid.Cells> lattice(Survey survey) {
    return Stream.of(Side.values())
        .flatMap(side -> survey.grid(side).stream())
        .reduce((first, second) -> second.cell() > 1.001 * first.cell() ? second : first)
        .map(EpochGrid::cells)
        .filter(cells -> Math.abs(cells.width() / cells.height() - 1) < 1e-6);
  }

  /** A grid keeps its own cells, or as many of them together as the other epoch's points need. */
  static double cell(Survey survey, Scales scales) {
    double usual = DetectionSettings.cellFor(scales);
    boolean grids = Stream.of(Side.values()).allMatch(side -> survey.grid(side).isPresent());
    double cloud =
        grids
            ? 0
            : survey.grid(Side.BEFORE).isEmpty() ? scales.beforeSpacing() : scales.afterSpacing();
    return lattice(survey)
        .map(cells -> cells.width() * Math.max(1, Math.rint(cloud / cells.width())))
        .orElse(usual);
  }

  static Source of(
      Survey survey,
      Side epoch,
      ChangeSettings settings,
      Origin origin,
      Registration registration) {
    Double deviation = settings.options().deviation(epoch);
    StatedError error = deviation == null ? StatedError.NONE : StatedError.of(deviation);
    String path = settings.options().grid(epoch);
    if (path != null) {
      Catalogue grid =
          Catalogue.of(
              survey.reader().storage(), path, settings.tables(), BadTiles.REFUSE, Workers.HERE);
      if (!grid.isGrids() || grid.points() == 0 || grid.points() > MOST_ERROR_CELLS) {
        throw new InputException(
            Figures.text(
                "--%s-error must be a number of metres, or a grid with up to %,d values. %s is neither.",
                epoch.label(), MOST_ERROR_CELLS, path));
      }
      error =
          read(
              survey, epoch, grid, origin, epoch == Side.BEFORE ? Registration.NONE : registration);
    }
    Optional<EpochGrid> cells = survey.grid(epoch);
    return new Source(
        cells.map(EpochGrid::cell).orElse(0.0), cells.map(EpochGrid::step).orElse(0.0), error);
  }

  /** The grid lies where its epoch does, and has its units. */
  private static StatedError read(
      Survey survey, Side epoch, Catalogue grid, Origin origin, Registration carried) {

    Conversion conversion = survey.frame().conversion(survey.system(epoch));
    List<Tile> tiles = grid.tiles().stream().filter(tile -> tile.points() > 0).toList();
    double[][] columns = new double[3][(int) grid.points()];
    int at = 0;
    for (Tile tile : tiles) {
      PointBlock block =
          new TileSplit(tile, 0, (int) tile.points()).read(survey.reader().storage());
      if (Arrays.stream(block.z()).anyMatch(value -> value < 0)) {
        throw new InputException(
            "%s has negative values, and --%s-error takes standard deviations."
                .formatted(tile.file(), epoch.label()));
      }
      conversion.toFrame(block.x(), block.y(), block.z());
      for (int i = 0; i < block.size(); i++, at++) {
        double[] place = {
          block.x()[i] - origin.x(), block.y()[i] - origin.y(), carried.transform().centre()[2]
        };
        carried.backward(place);
        columns[0][at] = place[0];
        columns[1][at] = place[1];
        columns[2][at] = Math.abs(block.z()[i]);
      }
    }
    return StatedError.ofGrid(
        columns[0], columns[1], columns[2], EpochGrid.of(tiles, crs -> conversion).cell());
  }
}
