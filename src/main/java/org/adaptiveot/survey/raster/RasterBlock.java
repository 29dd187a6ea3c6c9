package org.adaptiveot.survey.raster;

import org.adaptiveot.math.Normal;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.motion.Motions;
import org.adaptiveot.survey.objects.Faces;
import org.adaptiveot.survey.objects.Prism;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** The rasters and the volumes of one block of a window's core. */
final class RasterBlock {
  private final CellBox inner;
  private final CellBox box;
  private final DetectionSettings settings;
  private final Surface before;
  private final Surface after;
  private final CellVolumes total;
  private final CellVolumes ground;

  RasterBlock(CellBox inner, Detection detection, Faces faces, DetectionSettings settings) {
    this.inner = inner;
    this.settings = settings;
    box = inner.grown(DetectionSettings.RASTER_MARGIN);
    before = new Surface(box, detection.before(), faces, settings);
    after = new Surface(box, detection.after(), faces, settings);
    boolean[] faced = new boolean[box.size()];
    byte[] objects = new byte[box.size()];
    byte[] earthworks = new byte[box.size()];
    for (int n = 0; n < faced.length; n++) {
      faced[n] = before.faced[n] || after.faced[n];
      if (before.top.cover(n) > 0 && after.top.cover(n) > 0) {
        objects[n] =
            sign(before.alone[before.top.site(n)] > 0, after.alone[after.top.site(n)] > 0, n);
      }
      if (before.ground.cover(n) > 0 && after.ground.cover(n) > 0) {
        earthworks[n] =
            sign(
                before.aloneGround[before.ground.site(n)],
                after.aloneGround[after.ground.site(n)],
                n);
      }
    }
    total = new CellVolumes(box, inner, before.top, after.top, objects, faced, settings);
    ground = new CellVolumes(box, inner, before.ground, after.ground, earthworks, faced, settings);
    for (int n = 0; n < before.onFaces.size(); n++) {
      addFace(detection.before(), before.onFaces.get(n));
    }
  }

  /** Adds a part of an object on a face. */
  void add(Prism prism) {
    total.add(prism, true);
  }

  BlockVolumes volumes() {
    return new BlockVolumes(
        inner.west(), inner.south(), inner.columns(), inner.rows(), total, ground);
  }

  RasterGrid grid() {
    int size = inner.size();
    float[][] bands = new float[6][size];
    byte[] change = new byte[size];
    double[] transform =
        settings
            .errors()
            .sharedAt(
                inner.west() * settings.cell(), inner.south() * settings.cell(), total.level());
    double shared =
        settings.errors().ofMean(0)
            + transform[Symmetric.ZZ]
            + Math.pow(settings.errors().doubt(), 2);
    for (int k = 0; k < size; k++) {
      int n = box.indexOf(inner, k);
      int first = before.seenFrom(n);
      int second = after.seenFrom(n);
      change[k] = classOf(n, first, second);
      bands[0][k] =
          before.top.cover(n) > 0 ? (float) (settings.cell() * before.top.height(n)) : Float.NaN;
      bands[1][k] =
          after.top.cover(n) > 0 ? (float) (settings.cell() * after.top.height(n)) : Float.NaN;
      double lod =
          Math.max(settings.leastLod(), Normal.Z95 * Math.sqrt(total.variances[n] + shared));
      bands[2][k] = Float.isNaN(total.rises[n]) ? Float.NaN : (float) lod;
      boolean known = change[k] != RasterGrid.NO_DATA && change[k] != Change.UNKNOWN.code();
      Surface seen = first >= 0 ? before : after;
      int site = first >= 0 ? first : second;
      for (int axis = 0; axis < 3; axis++) {
        bands[3 + axis][k] = known ? seen.motion[3 * site + axis] / seen.points[site] : Float.NaN;
      }
    }
    return new RasterGrid(
        inner.west(),
        inner.south(),
        inner.columns(),
        inner.rows(),
        bands[0],
        bands[1],
        total.band(),
        ground.band(),
        bands[2],
        bands[3],
        bands[4],
        bands[5],
        change);
  }

  /** A point of a face adds its area times its distance. That is change where the face moved. */
  private void addFace(Findings first, int p) {
    Cloud cloud = first.cloud();
    int column = (int) Math.floor(cloud.x()[p] / settings.cell());
    int row = (int) Math.floor(cloud.y()[p] / settings.cell());
    boolean moved = first.change()[p] == Change.MOVED.code();
    if (inner.holds(column, row)
        && (moved || first.change()[p] == Change.STABLE.code())
        && !Float.isNaN(first.distance()[p])) {
      Vector3D normal = first.normalAt(p);
      Vector3D place = new Vector3D(cloud.x()[p], cloud.y()[p], cloud.z()[p]);
      Motions motions = first.epoch().motions();
      double[] measured = place.toArray();
      settings.measured(measured);
      double area = first.area()[p];
      // A distance is a mean over a cylinder, whose points all share its noise.
      double cylinder = Math.PI * Math.pow(first.epoch().pyramid().side(first.level()[p]), 2);
      total.add(
          new Prism(
              place,
              normal,
              area,
              area * first.distance()[p],
              (int)
                  Math.signum(
                      normal.dotProduct(
                          new Vector3D(motions.dx()[p], motions.dy()[p], motions.dz()[p]))),
              area * normal.dotProduct(new Vector3D(measured).subtract(place)),
              area * cylinder * Math.pow(first.lod()[p] / Normal.Z95, 2),
              0),
          moved);
    }
  }

  private byte sign(boolean removed, boolean appeared, int n) {
    if (removed && appeared) {
      return (byte) (after.top.height(n) > before.top.height(n) ? 1 : -1);
    }
    return (byte) (removed ? -1 : appeared ? 1 : 0);
  }

  private byte classOf(int n, int first, int second) {
    int object =
        sign(first >= 0 && before.alone[first] > 0, second >= 0 && after.alone[second] > 0, n);
    if (object != 0) {
      return (object < 0 ? Change.REMOVED : Change.APPEARED).code();
    }
    if (first < 0 && second < 0) {
      return RasterGrid.NO_DATA;
    }
    int known =
        (first < 0 ? 0 : before.points[first] - before.unknown[first])
            + (second < 0 ? 0 : after.points[second] - after.unknown[second]);
    int moved = (first < 0 ? 0 : before.moved[first]) + (second < 0 ? 0 : after.moved[second]);
    return (known == 0 ? Change.UNKNOWN : 2 * moved > known ? Change.MOVED : Change.STABLE).code();
  }
}
