package org.adaptiveot.jobs.change.register;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Distinct;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Packing;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.sources.PolygonFile;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.PatchStats;
import org.adaptiveot.survey.registration.BlockMatcher;
import org.adaptiveot.survey.registration.Matchers;
import org.jspecify.annotations.Nullable;

/**
 * The points of a survey's {@link Sites}, held by the executors. Only what a patch says of itself
 * reaches the driver, merged in a tree.
 */
public final class Patches {
  /** A task holds no more patches than this, and fewer if cores would otherwise be idle. */
  private static final int SITES_PER_TASK = 12;

  private static final double EDGE_SPACINGS = 3;

  /**
   * Both epochs' points in one site, packed. Of a site that holds too many, those with the lowest
   * lots are kept, whatever the order of the tasks.
   */
  private record Share(int site, byte[] before, byte[] after) implements Serializable {
    static Share of(int site, Side epoch, byte[] packed) {
      byte[] none = new Points(0).packed();
      return epoch == Side.BEFORE ? new Share(site, packed, none) : new Share(site, none, packed);
    }

    Share with(Share other, int most) {
      return new Share(site, lowest(most, before, other.before), lowest(most, after, other.after));
    }

    Patch patch(Origin origin) {
      return new Patch(cloud(before, origin), cloud(after, origin));
    }
  }

  private record AtSite<T>(int site, T value) {}

  private final Partitioned<AtSite<Patch>> bySite;
  private final Origin origin;
  private final List<Box> wideBoxes;
  private final List<PatchStats> wide;
  private final List<PatchStats> narrow;

  /**
   * Runs the shuffle that brings each site's points together.
   *
   * @param images where each site lies in the second epoch
   */
  Patches(Engine engine, Partitioned<Block> blocks, Sites sites, List<Box> images, Origin origin) {
    this.origin = origin;
    List<Box> boxes = sites.all();
    wideBoxes = sites.wide().stream().map(origin::local).toList();
    int most = sites.most();
    int wideSites = sites.wide().size();
    int tasks = Math.max(Math.min(wideSites, engine.parallelism()), wideSites / SITES_PER_TASK);
    bySite =
        blocks
            .flatMap(block -> shares(block, block.epoch() == Side.BEFORE ? boxes : images, most))
            .shuffle(Share::site, tasks)
            .gather((task, arrived) -> patches(arrived, most, origin))
            .kept(Partitioned.Medium.MEMORY);
    SortedMap<Integer, PatchStats> found = fromEach(bySite, PatchStats::at);
    found.values().removeIf(stats -> !stats.hasBothEpochs());
    wide = List.copyOf(found.headMap(wideSites).values());
    narrow = List.copyOf(found.tailMap(wideSites).values());
  }

  /** The wide patches that both epochs have points in. */
  List<PatchStats> wide() {
    return wide;
  }

  /** The narrow ones likewise. */
  List<PatchStats> narrow() {
    return narrow;
  }

  /** The wide patches' matchers. They stay with the tasks, and each question is one pass. */
  Matchers matchers(double spacing, @Nullable PolygonFile stable) {
    List<Box> boxes = wideBoxes;
    Origin from = origin;
    Partitioned<AtSite<BlockMatcher>> matchers =
        bySite
            .<AtSite<BlockMatcher>>flatMap(
                patch -> {
                  if (patch.site() >= boxes.size()) {
                    return List.of();
                  }
                  Area area = inner(boxes.get(patch.site()), spacing, stable, from);
                  return List.of(
                      new AtSite<>(patch.site(), new BlockMatcher(patch.value(), spacing, area)));
                })
            .kept(Partitioned.Medium.MEMORY);
    return new Matchers(spacing, question -> answers(matchers, question));
  }

  /** Of each epoch, the so many points with the lowest lots. */
  static Patch sample(Partitioned<Block> blocks, List<Census> census, int most, Origin origin) {
    // Twice the share that is needed is drawn, so that few points are left to sort.
    double[] shares = census.stream().mapToDouble(epoch -> 2.0 * most / epoch.points()).toArray();
    return blocks
        .map(
            block ->
                Share.of(
                    0,
                    block.epoch(),
                    lowest(most, block.points().packedShare(shares[block.epoch().index()]))))
        .reduce((some, others) -> some.with(others, most))
        .patch(origin);
  }

  /** A site's cut edge is no edge of the ground, so the lenses keep clear of it. */
  private static Area inner(Box site, double spacing, @Nullable PolygonFile stable, Origin origin) {
    Box inner = site.grown(-EDGE_SPACINGS * spacing);
    Area allowed = stable == null ? Area.EVERYWHERE : stable.measuredFrom(origin.x(), origin.y());
    return (x, y) -> inner.holds(x, y) && allowed.holds(x, y);
  }

  private static <A> List<A> answers(
      Partitioned<AtSite<BlockMatcher>> matchers, Matchers.Question<A> question) {
    return List.copyOf(fromEach(matchers, question::apply).values());
  }

  /** Answers are kept by site, so that the order of the tasks cannot change a sum. */
  private static <S, A> SortedMap<Integer, A> fromEach(
      Partitioned<AtSite<S>> sites, Partitioned.Step<S, A> question) {
    return sites
        .gather(
            (task, some) -> {
              SortedMap<Integer, A> answers = new TreeMap<>();
              some.forEachRemaining(one -> answers.put(one.site(), question.apply(one.value())));
              return List.of(answers);
            })
        .reduce(
            (answers, others) -> {
              answers.putAll(others);
              return answers;
            });
  }

  private static List<AtSite<Patch>> patches(Iterator<Share> shares, int most, Origin origin) {
    Map<Integer, Share> bySite = new TreeMap<>();
    shares.forEachRemaining(
        share -> bySite.merge(share.site(), share, (some, others) -> some.with(others, most)));
    return bySite.values().stream()
        .map(share -> new AtSite<>(share.site(), share.patch(origin)))
        .toList();
  }

  private static List<Share> shares(Block block, List<Box> sites, int most) {
    List<Integer> near =
        IntStream.range(0, sites.size())
            .filter(site -> sites.get(site).touches(block.bounds()))
            .boxed()
            .toList();
    List<byte[]> packed =
        near.isEmpty()
            ? List.of()
            : block.points().packedWithin(near.stream().map(sites::get).toList());
    return IntStream.range(0, near.size())
        .mapToObj(k -> Share.of(near.get(k), block.epoch(), lowest(most, packed.get(k))))
        .toList();
  }

  /** The points of all these parts at no more than so many places. */
  private static byte[] lowest(int most, byte[]... parts) {
    List<byte[]> filled = Stream.of(parts).filter(part -> Packing.rows(part) > 0).toList();
    if (filled.size() == 1 && Packing.rows(filled.get(0)) <= most) {
      return filled.get(0);
    }
    return Points.unpacked(filled).packedLowest(most);
  }

  private static Cloud cloud(byte[] packed, Origin origin) {
    return Distinct.of(Points.unpacked(List.of(packed)), origin).cloud();
  }
}
