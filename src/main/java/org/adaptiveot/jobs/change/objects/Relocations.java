package org.adaptiveot.jobs.change.objects;

import java.io.Serializable;
import java.util.ArrayList;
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
import org.adaptiveot.jobs.change.window.PointSample;
import org.adaptiveot.jobs.change.window.Store;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.fates.Displacement;
import org.adaptiveot.survey.fates.RigidMotion;
import org.adaptiveot.survey.objects.Region;
import org.adaptiveot.survey.raster.RasterGrid;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.index.strtree.STRtree;

/** Turns what was removed or appeared into what moved, wherever an object was displaced. */
public final class Relocations implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A displaced object in one epoch, with the 95% uncertainty of its points' motion. */
  private record End(Side epoch, RigidMotion motion, double uncertainty) implements Serializable {}

  /** Where a displaced object lay or lies. Its points are no more than a height off its level. */
  private record Site(
      Change was, Geometry outline, double level, double height, RigidMotion motion, Vector3D shift)
      implements Serializable {
    static Site of(Change was, Region region, Displacement displacement) {
      return new Site(
          was,
          region.outline(),
          region.centre().getZ(),
          Math.max(region.extent().getZ(), region.size().height()),
          displacement.motion(),
          displacement.shift());
    }

    boolean holds(Vector3D place) {
      return Math.abs(place.getZ() - level) <= height
          && SimplePointInAreaLocator.isContained(
              new Coordinate(place.getX(), place.getY()), outline);
    }

    Vector3D motionAt(Vector3D place) {
      return was == Change.REMOVED
          ? motion.apply(place).subtract(place)
          : place.subtract(motion.inverse().apply(place));
    }
  }

  private record Recount(Side epoch, long points) implements Serializable {}

  private final Map<Long, End> byPiece = new HashMap<>();
  private final List<Site> sites = new ArrayList<>();

  Relocations(List<Displacement> displacements) {
    for (Displacement one : displacements) {
      double uncertainty = Normal.Z95 * one.residual();
      one.removed()
          .pieces()
          .forEach(id -> byPiece.put(id, new End(Side.BEFORE, one.motion(), uncertainty)));
      one.appeared()
          .pieces()
          .forEach(id -> byPiece.put(id, new End(Side.AFTER, one.motion(), uncertainty)));
      sites.add(Site.of(Change.REMOVED, one.removed().region(), one));
      sites.add(Site.of(Change.APPEARED, one.appeared().region(), one));
    }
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
    Envelope bounds =
        new Envelope(
            grid.column() * cell,
            (grid.column() + grid.columns()) * cell,
            grid.row() * cell,
            (grid.row() + grid.rows()) * cell);
    for (Site site : sites) {
      Envelope shared = site.outline().getEnvelopeInternal().intersection(bounds);
      if (!shared.isNull()) {
        IndexedPointInAreaLocator inside = new IndexedPointInAreaLocator(site.outline());
        for (long row = Math.round(shared.getMinY() / cell);
            row < Math.round(shared.getMaxY() / cell);
            row++) {
          for (long column = Math.round(shared.getMinX() / cell);
              column < Math.round(shared.getMaxX() / cell);
              column++) {
            int at = (int) ((row - grid.row()) * grid.columns() + column - grid.column());
            if (grid.change()[at] == site.was().code()
                && inside.locate(
                        new Coordinate(((double) column + 0.5) * cell, ((double) row + 0.5) * cell))
                    == Location.INTERIOR) {
              grid.change()[at] = Change.MOVED.code();
              grid.dx()[at] = (float) site.shift().getX();
              grid.dy()[at] = (float) site.shift().getY();
              grid.dz()[at] = (float) site.shift().getZ();
            }
          }
        }
      }
    }
    return grid;
  }

  /** Counts the displaced objects' points as moved, duplicates included, and shows them so. */
  void recount(Stored stored, Tally tally) {
    if (!byPiece.isEmpty()) {
      members(stored)
          .map(members -> new Recount(end(members).epoch(), members.indices().length))
          .collect()
          .forEach(recount -> tally.countAsMoved(recount.epoch(), recount.points()));
      relocate(tally.sample);
    }
  }

  private void relocate(PointSample sample) {
    STRtree index = new STRtree();
    sites.forEach(site -> index.insert(site.outline().getEnvelopeInternal(), site));
    sample.relocate(
        (was, place) -> {
          List<?> near = index.query(new Envelope(new Coordinate(place.getX(), place.getY())));
          return near.stream()
              .map(Site.class::cast)
              .filter(site -> site.was() == was && site.holds(place))
              .findFirst()
              .map(site -> site.motionAt(place));
        });
  }

  private Partitioned<PieceMembers> members(Stored stored) {
    return stored
        .values(Store.MEMBERS, ObjectStage.TASKS_PER_PARTITION)
        .flatMap(members -> byPiece.containsKey(members.piece()) ? List.of(members) : List.of());
  }

  private End end(PieceMembers members) {
    return Objects.requireNonNull(byPiece.get(members.piece()));
  }

  /** As all motion in the tiles, it includes the registration. */
  private Amendment amendment(PieceMembers members, RunPlan plan) {
    End end = end(members);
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
    return new Amendment(members.batch(), members.indices(), motions, end.uncertainty());
  }
}
