package org.adaptiveot.jobs.change.objects;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.PieceMembers;
import org.adaptiveot.jobs.change.window.PointResults.Amendment;
import org.adaptiveot.jobs.change.window.PointResults.Message;
import org.adaptiveot.jobs.change.window.Store;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.fates.Displacement;
import org.adaptiveot.survey.fates.RigidMotion;
import org.adaptiveot.survey.objects.Body;
import org.adaptiveot.survey.objects.Region;
import org.adaptiveot.survey.raster.RasterGrid;
import org.apache.commons.lang3.tuple.Pair;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.index.strtree.STRtree;

/** Turns what was removed or appeared into what moved, wherever an object was displaced. */
public final class Relocations implements Serializable {
  /** Where a displaced object lay or lies. Its points are no more than a height off its level. */
  private record Site(
      Side epoch,
      Geometry outline,
      double level,
      double height,
      RigidMotion motion,
      Vector3D shift,
      double residual)
      implements Serializable {
    Vector3D motionAt(Vector3D place) {
      return epoch == Side.BEFORE
          ? motion.apply(place).subtract(place)
          : place.subtract(motion.inverse().apply(place));
    }
  }

  private final Map<Long, Site> byPiece = new HashMap<>();
  private final STRtree sites = new STRtree();

  Relocations(List<Displacement> displacements) {
    for (Displacement one : displacements) {
      for (Side epoch : Side.values()) {
        Body body = epoch == Side.BEFORE ? one.removed() : one.appeared();
        Region region = body.region();
        double height = Math.max(region.extent().getZ(), region.size().height());
        Site site =
            new Site(
                epoch,
                region.outline(),
                region.centre().getZ(),
                height,
                one.motion(),
                one.shift(),
                one.residual());
        body.pieces().forEach(id -> byPiece.put(id, site));
        sites.insert(region.outline().getEnvelopeInternal(), site);
      }
    }
    sites.build();
  }

  /** The windows' replies to the tiles, and what must be amended in them. */
  public Partitioned<Message> messages(Stored stored) {
    RunPlan plan = stored.plan();
    Partitioned<Message> replies = stored.values(Store.REPLIES, 1).map(reply -> reply);
    return byPiece.isEmpty()
        ? replies
        : replies.followedBy(members(stored).map(members -> amendment(members, plan)));
  }

  /** Gives the cells of displaced objects their class and their shift, in place. */
  public RasterGrid amend(RasterGrid grid, double cell) {
    for (int at = 0; at < grid.change().length && !byPiece.isEmpty(); at++) {
      int row = grid.row() + at / grid.columns();
      int column = grid.column() + at % grid.columns();
      for (Site site : over(grid.change()[at], (column + 0.5) * cell, (row + 0.5) * cell)) {
        grid.change()[at] = Change.MOVED.code();
        grid.dx()[at] = (float) site.shift.getX();
        grid.dy()[at] = (float) site.shift.getY();
        grid.dz()[at] = (float) site.shift.getZ();
      }
    }

    return grid;
  }

  /** Counts the displaced objects' points as moved, duplicates included, and shows them so. */
  void recount(Stored stored, Tally tally) {
    if (!byPiece.isEmpty()) {
      members(stored)
          .map(members -> Pair.of(site(members).epoch, members.indices().length))
          .collect()
          .forEach(count -> tally.countAsMoved(count.getKey(), count.getValue()));
      tally.sample.relocate(
          (was, place) ->
              over(was.code(), place.getX(), place.getY()).stream()
                  .filter(site -> Math.abs(place.getZ() - site.level) <= site.height)
                  .findFirst()
                  .map(site -> site.motionAt(place)));
    }
  }

  /** The sites over a place that explain its class of change. */
  private List<Site> over(byte change, double x, double y) {
    if (change != Change.REMOVED.code() && change != Change.APPEARED.code()) {
      return List.of();
    }
    List<?> near = sites.query(new Envelope(x, x, y, y));
    return near.stream()
        .map(Site.class::cast)
        .filter(site -> (site.epoch == Side.BEFORE) == (change == Change.REMOVED.code()))
        .filter(site -> SimplePointInAreaLocator.isContained(new Coordinate(x, y), site.outline))
        .toList();
  }

  private Partitioned<PieceMembers> members(Stored stored) {
    return stored
        .values(Store.MEMBERS, ObjectStage.TASKS_PER_PARTITION)
        .flatMap(members -> byPiece.containsKey(members.piece()) ? List.of(members) : List.of());
  }

  private Site site(PieceMembers members) {
    return Objects.requireNonNull(byPiece.get(members.piece()));
  }

  /** As all motion in the tiles, it includes the registration. */
  private Amendment amendment(PieceMembers members, RunPlan plan) {
    Site end = site(members);
    RigidMotion back = end.motion().inverse();
    double[] motions = new double[3 * members.indices().length];
    for (int n = 0; n < members.indices().length; n++) {
      double[] from = end.epoch() == Side.BEFORE ? members.place(n) : back.apply(members.place(n));
      double[] to = end.motion().apply(from);
      plan.registration().forward(to);
      for (int axis = 0; axis < 3; axis++) {
        motions[3 * n + axis] = to[axis] - from[axis];
      }
    }
    return new Amendment(members.batch(), members.indices(), motions, Normal.Z95 * end.residual());
  }
}
