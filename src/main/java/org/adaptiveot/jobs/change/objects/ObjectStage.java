package org.adaptiveot.jobs.change.objects;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.window.Store;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.objects.Piece;
import org.adaptiveot.survey.objects.Pieces;
import org.adaptiveot.survey.objects.Region;

/** Joins the pieces of regions that cross windows, and writes all regions to one file. */
public final class ObjectStage {
  /** Regions and pieces are small, so one partition takes those of many tasks. */
  private static final int TASKS_PER_PARTITION = 32;

  private ObjectStage() {}

  public static GeoJson.Written run(Stored stored, Tally tally, SurveyFrame frame, Folder result) {
    GeoJson json = new GeoJson(frame, stored.plan().origin());
    return stored
        .engine()
        .stage(
            "Writing the objects",
            () ->
                joined(stored, tally)
                    .shuffle(region -> 0, 1)
                    .gather((only, regions) -> write(json, Partitioned.listed(regions), result))
                    .collect()
                    .get(0));
  }

  private static Partitioned<Region> joined(Stored stored, Tally tally) {
    DetectionSettings detection = stored.plan().detection();
    Partitioned<Region> regions = stored.values(Store.REGIONS, TASKS_PER_PARTITION);
    Partitioned<Piece> pieces = stored.values(Store.PIECES, TASKS_PER_PARTITION);
    for (int next = 0; tally.openPieces > 0 && next < Pieces.ROUNDS; next++) {
      int round = next;
      Partitioned<Pieces> joined =
          pieces
              .shuffle(piece -> Long.hashCode(Pieces.key(piece, round)), pieces.partitions())
              .gather(
                  (partition, some) ->
                      Partitioned.listed(some).stream()
                          .collect(Collectors.groupingBy(piece -> Pieces.key(piece, round)))
                          .values()
                          .stream()
                          .map(group -> Pieces.join(group, round, detection))
                          .toList());
      regions = regions.followedBy(joined.flatMap(Pieces::regions));
      pieces = joined.flatMap(Pieces::pieces);
    }
    return regions;
  }

  private static List<GeoJson.Written> write(GeoJson json, List<Region> regions, Folder folder) {
    regions.sort(Region.LARGEST_FIRST);
    List<GeoJson.Written> written = new ArrayList<>();
    folder.write(GeoJson.NAME, out -> written.add(json.write(regions.iterator(), out)));
    return written;
  }
}
