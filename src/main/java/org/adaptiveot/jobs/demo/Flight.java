package org.adaptiveot.jobs.demo;

import static org.adaptiveot.survey.PointClass.BUILDING;
import static org.adaptiveot.survey.PointClass.GROUND;
import static org.adaptiveot.survey.PointClass.HIGH_VEGETATION;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.adaptiveot.jobs.demo.Landscape.Boulder;
import org.adaptiveot.jobs.demo.Landscape.House;

/**
 * One airborne scan of the landscape.
 *
 * @param heading the angle of the scan lines, in radians
 * @param density pulses per square metre
 * @param slid how far the landslide has gone: 0 or 1
 * @param offset the scan's registration error, in metres
 * @param house the house that only this scan sees
 * @param boulder where this scan finds it
 */
record Flight(
    double heading, double density, double slid, double[] offset, House house, Boulder boulder) {
  static final Flight FIRST =
      new Flight(0.2, 3, 0, new double[3], Landscape.DEMOLISHED, Landscape.BOULDER_BEFORE);
  static final Flight SECOND =
      new Flight(
          1.3, 4.5, 1, new double[] {0.3, -0.2, 0.12}, Landscape.BUILT, Landscape.BOULDER_AFTER);

  private static final double RANGE_NOISE = 0.015;
  private static final int UNCLASSIFIED = 1;

  /** One return of a pulse, with its ASPRS class. */
  record Echo(double x, double y, double z, int classification, int number, int count) {}

  List<Echo> scan(Landscape landscape) {
    Random random = new Random(Double.hashCode(heading));
    List<Echo> echoes = new ArrayList<>();
    double step = 1 / Math.sqrt(density);
    double reach = Math.hypot(Landscape.WIDTH, Landscape.HEIGHT);
    double cos = Math.cos(heading);
    double sin = Math.sin(heading);
    for (double line = -reach; line < reach; line += 1.2 * step) {
      for (double along = -reach; along < reach; along += step / 1.2) {
        double u = along + step * (random.nextDouble() - 0.5) / 2;
        double v = line + step * (random.nextDouble() - 0.5) / 2;
        double x = u * cos - v * sin;
        double y = u * sin + v * cos;
        if (x >= 0 && x < Landscape.WIDTH && y >= 0 && y < Landscape.HEIGHT) {
          pulse(landscape, x, y, random, echoes);
        }
      }
    }
    return echoes;
  }

  /** Aims at a place of the landscape as it was, and records it where it is now. */
  private void pulse(Landscape landscape, double x, double y, Random random, List<Echo> echoes) {
    double share = slid * Landscape.sliding(x, y);
    double east = x + share * Landscape.SLIP[0] + offset[0];
    double north = y + share * Landscape.SLIP[1] + offset[1];
    double lift = share * Landscape.SLIP[2] + offset[2] + RANGE_NOISE * random.nextGaussian();
    double roof = landscape.roof(x, y, house);
    if (!Double.isNaN(roof)) {
      echoes.add(new Echo(east, north, roof + lift, BUILDING, 1, 1));
      return;
    }
    double ground = landscape.ground(x, y) + lift;
    double rock = boulder.top(x, y);
    if (rock > 0) {
      double top = landscape.ground(boulder.x(), boulder.y()) + rock + lift;
      echoes.add(new Echo(east, north, Math.max(ground, top), UNCLASSIFIED, 1, 1));
      return;
    }
    double canopy = landscape.canopy(x, y);
    int count = canopy > 0 && random.nextDouble() < 0.5 ? 2 : 1;
    if (canopy > 0) {
      double leaf = ground + canopy - 0.4 * Math.abs(random.nextGaussian());
      echoes.add(new Echo(east, north, leaf, HIGH_VEGETATION, 1, count));
    }
    if (canopy == 0 || count == 2) {
      echoes.add(new Echo(east, north, ground, GROUND, count, count));
    }
  }
}
