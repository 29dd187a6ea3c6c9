package org.adaptiveot.jobs.change.objects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.adaptiveot.game.Trial;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.engine.Partitioned.Medium;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.window.Store;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.fates.Fates;
import org.adaptiveot.survey.objects.Body;
import org.adaptiveot.survey.objects.ObjectTuning;
import org.adaptiveot.survey.objects.Piece;
import org.adaptiveot.survey.objects.PieceLinks;
import org.adaptiveot.survey.objects.Region;
import org.apache.commons.collections4.ListUtils;

/** Joins the windows' pieces into objects, finds their fates, and writes them. */
public final class ObjectStage {
  /** Pieces are small, so one partition takes those of many tasks. */
  static final int TASKS_PER_PARTITION = 8;

  private static final int OBJECTS_PER_TASK = 10_000;

  /** A rigid fit takes some milliseconds. */
  private static final int FITS_PER_TASK = 100;

  private ObjectStage() {}

  /** Also amends the tally, in which the points of displaced objects become moved. */
  public static ObjectSummary run(Stored stored, Tally tally, SurveyFrame frame, Folder result) {
    return stored
        .engine()
        .stage("Joining and matching the objects", () -> work(stored, tally, frame, result));
  }

  private static ObjectSummary work(Stored stored, Tally tally, SurveyFrame frame, Folder result) {
    Engine engine = stored.engine();
    Partitioned<Body> bodies = joined(stored).kept(Medium.DISK);

    Partitioned<Body> eligible =
        bodies.flatMap(body -> Fates.isSought(body) ? List.of(body) : List.of());
    VolumeBins sizes = binned(eligible.map(Body::region));
    int lowest = sizes.lowestWithin(ObjectTuning.MOST_FATES);
    List<Body> sought =
        eligible
            .<Body>flatMap(
                body -> VolumeBins.binOf(body.region()) >= lowest ? List.of(body) : List.of())
            .collect();
    Fates fates = Fates.of(sought, new OnEngine(engine));
    Relocations relocations = new Relocations(fates.displacements());
    relocations.recount(stored, tally);
    fates
        .displacements()
        .forEach(one -> tally.addMotion(one.shift().getNorm(), one.removed().region().points()));

    Set<Long> absorbed = fates.absorbed();
    Partitioned<Region> regions =
        bodies
            .<Region>flatMap(
                body -> absorbed.contains(body.id()) ? List.of() : List.of(body.region()))
            .followedBy(engine.each(List.of(fates.regions())).flatMap(all -> all));
    VolumeBins bins = binned(regions);
    RunPlan plan = stored.plan();
    GeoJson json = GeoJson.at(frame, plan.origin(), plan.scales().spacing());
    ObjectFiles files =
        new ObjectFiles(json, stored.checkpoints().folder().child("objects"), result);
    List<Region> largest = files.write(engine, regions, bins, OBJECTS_PER_TASK);
    return new ObjectSummary(
        bins.byKind(),
        largest,
        bins.removed(),
        Arrays.stream(sizes.byKind()).sum() - sought.size(),
        relocations);
  }

  /** Only the pairs of pieces that meet at a window's edge pass through the driver. */
  private static Partitioned<Body> joined(Stored stored) {
    DetectionSettings detection = stored.plan().detection();
    Partitioned<Piece> pieces = stored.values(Store.PIECES, TASKS_PER_PARTITION).kept(Medium.DISK);
    PieceLinks links =
        PieceLinks.of(
            pieces
                .flatMap(PieceLinks::linksOf)
                .shuffle(link -> Long.hashCode(link.voxel()), pieces.partitions())
                .gather((partition, some) -> PieceLinks.joints(some))
                .collect());
    return pieces
        .shuffle(piece -> Long.hashCode(links.objectOf(piece)), pieces.partitions())
        .gather((partition, some) -> links.join(Partitioned.listed(some), detection));
  }

  private static VolumeBins binned(Partitioned<Region> regions) {
    return regions
        .gather((partition, some) -> List.of(VolumeBins.of(some)))
        .reduce(VolumeBins::plus);
  }

  private record OnEngine(Engine engine) implements Fates.Runner {
    @Override
    public <A, B> List<B> passing(List<A> values, Trial<A, B> trial) {
      List<ArrayList<A>> shares =
          ListUtils.partition(values, FITS_PER_TASK).stream().map(ArrayList::new).toList();

      return shares.isEmpty()
          ? List.of()
          : engine
              .each(shares)
              .flatMap(share -> share.stream().map(trial).flatMap(Optional::stream).toList())
              .collect();
    }
  }
}
