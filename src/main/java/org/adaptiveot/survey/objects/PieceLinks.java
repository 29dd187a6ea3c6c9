package org.adaptiveot.survey.objects;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.grid.DisjointSets;

/**
 * Which pieces make one object. Only pieces that cross a window's edge are listed.
 *
 * @param firsts for each of them, the least id among the pieces of its object
 */
public record PieceLinks(Map<Long, Long> firsts) implements Serializable {
  /** A piece holds a voxel that other windows see too. */
  public record Link(long voxel, long piece) implements Serializable {}

  /** Two pieces of one object. */
  public record Joint(long one, long other) implements Serializable {}

  public static List<Link> linksOf(Piece piece) {
    return Arrays.stream(piece.links()).mapToObj(voxel -> new Link(voxel, piece.id())).toList();
  }

  /** The joints that follow from all the links of some voxels. */
  public static List<Joint> joints(Iterator<Link> links) {
    Map<Long, Long> holders = new HashMap<>();
    Set<Joint> joints = new HashSet<>();
    links.forEachRemaining(
        link -> {
          Long earlier = holders.putIfAbsent(link.voxel(), link.piece());
          if (earlier != null) {
            joints.add(new Joint(earlier, link.piece()));
          }
        });
    return List.copyOf(joints);
  }

  public static PieceLinks of(List<Joint> joints) {
    long[] ids =
        joints.stream()
            .flatMapToLong(joint -> LongStream.of(joint.one(), joint.other()))
            .distinct()
            .sorted()
            .toArray();
    DisjointSets sets = new DisjointSets(ids.length);
    for (Joint joint : joints) {
      sets.unite(Arrays.binarySearch(ids, joint.one()), Arrays.binarySearch(ids, joint.other()));
    }
    Map<Long, Long> firsts = new HashMap<>();
    for (int n = 0; n < ids.length; n++) {
      firsts.put(ids[n], ids[sets.find(n)]);
    }
    return new PieceLinks(firsts);
  }

  /** A number that the pieces of one object share, and no others. */
  public long objectOf(Piece piece) {
    return firsts.getOrDefault(piece.id(), piece.id());
  }

  /** The objects that these are all the pieces of. */
  public List<Body> join(List<Piece> pieces, DetectionSettings settings) {
    return pieces.stream().collect(Collectors.groupingBy(this::objectOf)).values().stream()
        .flatMap(some -> Piece.joined(some, settings).stream())
        .toList();
  }
}
