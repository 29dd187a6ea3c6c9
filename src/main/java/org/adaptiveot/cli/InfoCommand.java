package org.adaptiveot.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.flags.TableFlags;
import org.adaptiveot.jobs.info.Inventory;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.points.PointRows;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Catalogue.BadTiles;
import org.adaptiveot.sources.tiles.Extent;
import org.adaptiveot.sources.tiles.Listing;
import org.adaptiveot.sources.tiles.Workers;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.WordUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code aot info}. */
@Command(
    name = "info",
    description = {
      "Count the points of point files and show their bounds and coordinate system.",
      "Every point is decoded, so a damaged file is found. Figures are in the files' own units."
    },
    footer = {"", "Example:", "  aot info survey/2024 --json"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class InfoCommand extends Job {
  private static final int MOST_DECIMALS = 9;
  private static final int LABEL_WIDTH = 12;
  private static final int LINE_WIDTH = 100;

  @Parameters(
      paramLabel = "PATH",
      description =
          "A LAS, LAZ, E57, PCD, PLY, GeoTIFF, Esri ASCII, text or Parquet file, a folder of them, or a glob in quotes.")
  private String path;

  @Option(
      names = "--json",
      description = "Print one JSON object with points, min, max, mean, crs and warnings.")
  private boolean json;

  @Mixin private TableFlags text;

  @Override
  boolean usesKernel() {
    return false;
  }

  @Override
  int run(Progress progress) {
    Storage storage = Storage.configured();
    Listing listing = Listing.of(storage, path);
    Workers workers = listing.files().size() == 1 ? Workers.HERE : Workers.orSpark(this::spark);
    if (listing.files().size() > 1) {
      progress.stage("Reading " + listing.files().size() + " tiles");
    }
    BadTiles policy = text.badTiles();
    Inventory found =
        Inventory.of(
            storage, Catalogue.of(storage, listing, text.options(), policy, workers), workers);
    if (json) {
      out().println(json(found));
    } else {
      found.warnings().forEach(progress::warn);
      print(found);
    }
    return ExitStatus.DONE;
  }

  private static String json(Inventory found) {
    Extent extent = found.extent();
    int axes = extent.points() == 0 ? 0 : 3;
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("points", extent.points());
    json.putPOJO("min", Arrays.copyOf(extent.min(), axes));
    json.putPOJO("max", Arrays.copyOf(extent.max(), axes));
    json.putPOJO("mean", Arrays.copyOf(extent.mean(), axes));
    return json.put("crs", found.crs().describe()).putPOJO("warnings", found.warnings()).toString();
  }

  private void print(Inventory found) {
    Extent extent = found.extent();
    String tiles = found.tiles() == 1 ? "" : Figures.text(" in %,d tiles", found.tiles());
    line("points", List.of(Figures.text("%,d%s", extent.points(), tiles)));
    line("format", List.of(String.join("; ", found.formats())));
    line("crs", List.of(found.crs().describe()));
    for (int axis = 0; axis < 3 && extent.points() > 0; axis++) {
      long decimals = Math.round(-Math.log10(found.step()[axis]) + 0.49);
      String number = "%." + Math.max(0, Math.min(decimals, MOST_DECIMALS)) + "f";
      String range = number + " to " + number + ", mean " + number;
      String text =
          Figures.text(range, extent.min()[axis], extent.max()[axis], extent.mean()[axis]);
      line(PointRows.AXES.get(axis), List.of(text));
    }
    List<String> classes = new ArrayList<>();
    for (int i = 0; i < found.classes().length; i++) {
      if (found.classes()[i] > 0) {
        classes.add(Figures.text("%d (%,d)", i, found.classes()[i]));
      }
    }
    line("classes", classes.isEmpty() ? List.of("none") : classes);
    line("attributes", found.attributes());
  }

  /**
   * A label and a list, wrapped between its items. A file's control characters are not passed on.
   */
  private void line(String label, List<String> items) {
    String text =
        items.stream()
            .map(item -> item.replaceAll("\\p{Cc}", "?"))
            .collect(Collectors.joining(",\t"));
    String wrapped =
        WordUtils.wrap(
            text, LINE_WIDTH - LABEL_WIDTH, "\n" + " ".repeat(LABEL_WIDTH), false, "\\t");
    out().println(StringUtils.rightPad(label, LABEL_WIDTH) + wrapped.replace('\t', ' '));
  }
}
