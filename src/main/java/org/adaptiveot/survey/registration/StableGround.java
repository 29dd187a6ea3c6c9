package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.RegistrationTuning.FEWEST_SEED_BLOCKS;
import static org.adaptiveot.survey.registration.RegistrationTuning.MOSTLY_STABLE;
import static org.adaptiveot.survey.registration.RegistrationTuning.MOST_BENEFIT;
import static org.adaptiveot.survey.registration.RegistrationTuning.MOST_GROWN;
import static org.adaptiveot.survey.registration.RegistrationTuning.MOST_VOTERS;
import static org.adaptiveot.survey.registration.RegistrationTuning.SCALE_GAIN;
import static org.adaptiveot.survey.registration.RegistrationTuning.SEEDS;
import static org.adaptiveot.survey.registration.RegistrationTuning.SEED_SHARE;
import static org.adaptiveot.survey.registration.RegistrationTuning.UNRIVALLED;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Normal;
import org.apache.commons.math3.util.KthSelector;

/**
 * Finds the stable ground: the largest set of blocks that one transform explains to within the
 * noise, which need not be the majority. Where another set is nearly as large, the one that needs
 * the least motion is taken.
 *
 * <p>The whole survey proposes a transform, and so do small neighbourhoods. Each of those grows by
 * admitting the blocks that its own covariance allows, as in Stewart, Tsai and Roysam's
 * dual-bootstrap ICP.
 */
final class StableGround {
  private record Proposal(Transform transform, double[] votes) {
    double support() {
      return Arrays.stream(votes).sum();
    }
  }

  /** The transform of the largest set, and that of a rival which may yet prove the stable one. */
  record Choice(Transform largest, Optional<Transform> rival) {}

  private final RobustFit fit;
  private final Transform rest;
  private final List<BlockMatch> blocks;
  private final List<BlockMatch> few;

  private StableGround(RobustFit fit, Transform rest, List<BlockMatch> matched) {
    this.rest = rest;
    this.fit = fit;
    blocks = SharedGround.evenly(matched, MOST_VOTERS);
    few = SharedGround.evenly(blocks, MOST_GROWN);
  }

  /**
   * The transform of the stable ground among some blocks, which lies within a slack of a guess.
   *
   * @param rest what counts as no motion
   */
  static Choice find(
      RobustFit fit, Transform rest, List<BlockMatch> blocks, Transform guess, double slack) {
    List<BlockMatch> matched = blocks.stream().filter(b -> !b.readings().isEmpty()).toList();
    return matched.isEmpty()
        ? new Choice(guess, Optional.empty())
        : new StableGround(fit, rest, matched).elect(guess, slack);
  }

  /** The registration error, as the quietest neighbourhoods show it about their own fits. */
  static double localError(RobustFit fit, List<BlockMatch> blocks, Transform guess, double slack) {
    List<BlockMatch> firm = blocks.stream().filter(BlockMatch::isFirm).toList();
    if (firm.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    StableGround ground = new StableGround(fit, guess, firm);
    RobustFit rigid =
        fit.withError(Double.POSITIVE_INFINITY).freeing(RegistrationModel.RIGID.free());
    double[] errors =
        SharedGround.evenly(firm, SEEDS / 2).stream()
            .mapToDouble(
                seed -> {
                  List<BlockMatch> near = ground.around(seed);
                  Transform own = rigid.settled(near, ground.through(seed, guess), slack);
                  own = rigid.withError(Misfits.error(near, own)).settled(near, own, rigid.error());
                  return Misfits.error(near, own);
                })
            .sorted()
            .toArray();
    return errors[errors.length / 6];
  }

  private Choice elect(Transform guess, double slack) {
    Proposal whole = proposal(fit.settled(blocks, guess, slack));
    if (whole.support() > UNRIVALLED * blocks.stream().mapToDouble(BlockMatch::area).sum()) {
      return new Choice(whole.transform, Optional.empty());
    }
    List<Proposal> proposals = new ArrayList<>();
    RobustFit rigid = fit.freeing(fit.free() & RegistrationModel.RIGID.free());
    proposals.add(proposal(rigid.settled(blocks, guess, slack)));
    proposals.add(proposal(rigid.settled(blocks, guess, 0)));

    List<BlockMatch> firm = blocks.stream().filter(BlockMatch::isFirm).toList();
    for (BlockMatch seed : SharedGround.evenly(firm.size() < SEEDS ? blocks : firm, SEEDS)) {
      proposals.add(proposal(grown(rigid, seed, guess, slack)));
    }
    Proposal largest = Collections.max(proposals, Comparator.comparingDouble(Proposal::support));
    largest =
        earnsScale(fit, blocks, whole.transform, largest.transform)
                && whole.support() > largest.support()
            ? whole
            : largest;
    Proposal rival = likeliestRival(proposals, largest);
    // A rival can lean on ground that is the largest set's, so it is fitted again without that.
    double[] taken = largest.votes;
    List<BlockMatch> others = blocksThat(b -> taken[b] == 0);
    StableGround remainder = new StableGround(fit, rest, others);
    for (BlockMatch seed :
        SharedGround.evenly(others.stream().filter(BlockMatch::isFirm).toList(), SEEDS / 2)) {
      Transform own = remainder.grown(rigid, seed, rival.transform, slack);
      proposals.add(proposal(own));
    }
    rival = likeliestRival(proposals, largest);
    boolean likelier =
        ownGround(rival, largest) * benefit(motion(rival), motion(largest))
            > ownGround(largest, rival) / 2;
    return new Choice(largest.transform, Optional.of(rival.transform).filter(any -> likelier));
  }

  private Proposal likeliestRival(List<Proposal> proposals, Proposal largest) {
    return proposals.stream()
        .max(
            Comparator.comparingDouble(
                p -> ownGround(p, largest) * benefit(motion(p), motion(largest))))
        .orElseThrow();
  }

  /**
   * Only ground that tells two proposals apart counts: level ground agrees with any sideways
   * motion.
   */
  private double ownGround(Proposal proposal, Proposal other) {
    double own = 0;
    for (int b = 0; b < blocks.size(); b++) {
      own += Math.max(0, proposal.votes[b] - 2 * other.votes[b]);
    }
    return own;
  }

  /**
   * Where much has moved, a scale can bend a fit onto a little more ground. So it must win much
   * more.
   */
  static boolean earnsScale(
      RobustFit fit, List<BlockMatch> blocks, Transform scaled, Transform rigid) {
    double all = 0;
    double with = 0;
    double without = 0;
    for (BlockMatch block : blocks) {
      all += block.readings().isEmpty() ? 0 : block.area();
      with += block.area() * fit.agreement(block, scaled);
      without += block.area() * fit.agreement(block, rigid);
    }
    return with > Math.min(MOSTLY_STABLE * all, SCALE_GAIN * without);
  }

  /** The factor by which the smaller of two motions is favoured. */
  static double benefit(double motion, double rival) {
    return Math.max(1 / MOST_BENEFIT, Math.min(MOST_BENEFIT, rival / motion));
  }

  private double motion(Proposal proposal) {
    return fit.motion(proposal.transform, rest);
  }

  private Transform grown(RobustFit rigid, BlockMatch seed, Transform guess, double slack) {
    List<BlockMatch> near = around(seed);
    Transform own = rigid.settled(near, through(seed, guess), slack);
    double[][] covariance = rigid.covariance(rigid.equations(near, own, 0, null));
    double[][] doubts = rigid.doubts(few, own, covariance);
    double widest = 0;
    for (double[] ofBlock : doubts) {
      for (int r = 0; r < ofBlock.length; r++) {
        ofBlock[r] = Math.min(slack * slack, Normal.Z95 * Normal.Z95 * ofBlock[r]);
        widest = Math.max(widest, ofBlock[r]);
      }
    }
    for (double share = 1; share * Math.sqrt(widest) > fit.error(); share /= 2) {
      own = rigid.stepped(own, rigid.equations(few, own, share, doubts));
    }
    return rigid.settled(few, own, fit.error());
  }

  /** A transform shifted so that it explains one block. */
  private Transform through(BlockMatch seed, Transform guess) {
    double[] image = guess.image(seed.place());
    double[] values = guess.parameters();
    BlockMatch.Reading clearest = seed.readings().get(0);
    Dense.addTo(values, 0, clearest.residual(image), clearest.direction());
    return guess.with(values);
  }

  private List<BlockMatch> around(BlockMatch seed) {
    double[] distances = new double[blocks.size()];
    Arrays.setAll(distances, b -> Dense.squaredDistance(blocks.get(b).place(), seed.place()));
    int count = Math.max(FEWEST_SEED_BLOCKS, (int) (SEED_SHARE * distances.length));
    double farthest =
        new KthSelector().select(distances.clone(), null, Math.min(distances.length - 1, count));
    return blocksThat(b -> distances[b] <= farthest);
  }

  private List<BlockMatch> blocksThat(IntPredicate passes) {
    return IntStream.range(0, blocks.size()).filter(passes).mapToObj(blocks::get).toList();
  }

  private Proposal proposal(Transform transform) {
    double[] votes = new double[blocks.size()];
    Arrays.setAll(votes, b -> blocks.get(b).area() * fit.agreement(blocks.get(b), transform));
    return new Proposal(transform, votes);
  }
}
