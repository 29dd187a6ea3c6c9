package org.adaptiveot.jobs.change;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.objects.GeoJson;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Listing;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileSplit;
import org.adaptiveot.sources.tiles.Workers;
import org.adaptiveot.testing.Aot;

/** The output folder of a {@code change} command that succeeded. */
public record Run(Path out) {
  static Aot attempt(Path before, Path after, Path out, Object... flags) {
    Stream<Object> paths = Stream.of("change", "--before", before, "--after", after, "--out", out);
    return Aot.run(Stream.concat(paths, Arrays.stream(flags)).toArray());
  }

  static Run of(Path before, Path after, Path out, Object... flags) {
    Aot run = attempt(before, after, out, flags);
    assertThat(run.status()).as(run.err()).isZero();
    return new Run(out);
  }

  /** The named dimensions of every point of a file or folder, in order. */
  public static List<double[]> rows(Path tiles, String... names) {
    Storage storage = Storage.configured();
    List<double[]> rows = new ArrayList<>();
    Catalogue catalogue =
        Catalogue.of(
            storage,
            Listing.of(storage, tiles.toString()),
            TableOptions.DEFAULTS,
            Catalogue.BadTiles.REFUSE,
            Workers.HERE);
    for (TileSplit split : catalogue.splits(Tile.USUAL_SPLIT)) {
      double[][] columns = split.columns(storage, List.of(names));
      for (int i = 0; i < split.count(); i++) {
        int point = i;
        rows.add(Arrays.stream(columns).mapToDouble(column -> column[point]).toArray());
      }
    }
    return rows;
  }

  List<double[]> rows(Side epoch, String... names) {
    return rows(out.resolve(epoch.label()), names);
  }

  Summary summary() throws IOException {
    return Summary.read(out);
  }

  /** The properties of the objects of one kind, largest first. */
  List<JsonNode> objects(String kind) throws IOException {
    return new ObjectMapper()
        .readTree(out.resolve(GeoJson.NAME).toFile()).findValues("properties").stream()
            .filter(object -> object.get("kind").asText().equals(kind))
            .toList();
  }
}
