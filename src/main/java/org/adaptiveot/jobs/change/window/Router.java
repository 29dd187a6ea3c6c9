package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.plan.WindowPlan.Window;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Packing;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.survey.Box;

/**
 * Sends each point of one batch to the window that holds it and to those within a halo's width. In
 * a crowded task the halo would outweigh the core, so it is thinned to the density that the scales
 * can use.
 */
final class Router {

  /**
   * The points of one batch that one window needs.
   *
   * @param thinned points that only give context
   */
  record Packet(Window window, Side epoch, byte[] whole, byte[] thinned) implements Serializable {}

  /** A window takes all points of the inner box and sieves the rest of the outer one. */
  private record Outlet(Box inner, Box outer, Packing.Writer packer, VoxelThinner thinner) {}

  private final RunPlan plan;
  private final Map<Window, Outlet> outlets = new HashMap<>();

  private Router(RunPlan plan) {
    this.plan = plan;
  }

  static List<Packet> route(RunPlan plan, Side epoch, Points points) {
    Router router = new Router(plan);
    if (epoch == Side.AFTER) {
      carryBack(plan, points);
    }
    router.distribute(points);
    List<Packet> packets = new ArrayList<>();
    router.outlets.forEach(
        (window, outlet) -> {
          byte[] whole = outlet.packer().toBytes();
          byte[] thinned = outlet.thinner().packed();
          if (Packing.rows(whole) + Packing.rows(thinned) > 0) {
            packets.add(new Packet(window, epoch, whole, thinned));
          }
        });
    return packets;
  }

  /** One epoch's points in a window, from its packets in any order. */
  static Points received(RunPlan plan, List<Packet> packets) {
    List<byte[]> blocks = new ArrayList<>();
    VoxelThinner thinner = new VoxelThinner(plan.thinningSide());
    for (Packet packet : packets) {
      blocks.add(packet.whole());
      Points context = Points.unpacked(List.of(packet.thinned()));
      for (int i = 0; i < context.size(); i++) {
        thinner.offer(context, i);
      }
    }
    blocks.add(thinner.packed());
    return Points.unpacked(blocks);
  }

  /** Windows lie in the first epoch's frame, so the registration costs them no halo. */
  static void carryBack(RunPlan plan, Points points) {
    Origin origin = plan.origin();
    double[] place = new double[3];
    for (int i = 0; i < points.size(); i++) {
      place[0] = origin.east(points.x(i));
      place[1] = origin.north(points.y(i));
      place[2] = Packing.metres(points.z(i));
      plan.registration().backward(place);
      long[] steps = origin.steps(place);
      points.set(i, steps[0], steps[1], steps[2], points.kind(i), points.id(i));
    }
  }

  /** Points in one square of the halo's width share a look-up in the plan. */
  private void distribute(Points points) {
    Origin origin = plan.origin();

    Map<Box, Outlet[]> bySquare = new HashMap<>();
    Box square = Box.NOWHERE;
    Outlet[] near = {};
    for (int i = 0; i < points.size(); i++) {
      double x = origin.east(points.x(i));
      double y = origin.north(points.y(i));
      if (!square.holds(x, y)) {
        square = Box.around(x, y, 0).snapped(plan.halo());
        near = bySquare.computeIfAbsent(square, this::outletsNear);
      }
      for (Outlet outlet : near) {
        if (outlet.inner().holds(x, y)) {
          points.packInto(outlet.packer(), i);
        } else if (outlet.outer().holds(x, y)) {
          outlet.thinner().offer(points, i);
        }
      }
    }
  }

  private Outlet[] outletsNear(Box square) {
    List<Outlet> near = new ArrayList<>();
    plan.windows()
        .visit(
            square.grown(plan.halo()),
            window -> near.add(outlets.computeIfAbsent(window, this::outlet)));
    return near.toArray(Outlet[]::new);
  }

  private Outlet outlet(Window window) {
    Box core = plan.windows().core(window);
    Box outer = core.grown(plan.halo());
    // An object that the edge cuts is measured by the density around it, so the thinning keeps
    // clear.
    Box inner = plan.windows().isCrowded(window) ? core.grown(2 * plan.band()) : outer;
    return new Outlet(inner, outer, Points.writer(), new VoxelThinner(plan.thinningSide()));
  }
}
