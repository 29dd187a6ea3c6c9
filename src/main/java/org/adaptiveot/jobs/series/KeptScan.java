package org.adaptiveot.jobs.series;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Intake;
import org.adaptiveot.jobs.change.settings.Side;

/**
 * A later epoch's points as they were compared with the first. They are kept for the links of the
 * next epochs, which so need not read and screen it again.
 */
record KeptScan(Census census, List<Integer> batches) implements Serializable {
  /** What is kept there, or else the second epoch of a new intake, which is then kept. */
  static KeptScan in(Checkpoints files, Supplier<Intake> made) {
    return files.keep(
        "scan",
        KeptScan.class,
        () -> {
          Intake intake = made.get();
          Partitioned<Integer> saved =
              intake.blocks().gather((batch, blocks) -> save(batch, blocks.next(), files));
          return new KeptScan(intake.census().get(1), List.copyOf(saved.collect()));
        });
  }

  /** A kept epoch, and the second of a later pair. One that is damaged is made anew. */
  static Intake paired(Checkpoints files, Supplier<Intake> made, Intake later, Engine engine) {
    try {
      return in(files, made).before(later, engine, files);
    } catch (RuntimeException e) {
      if (InputException.behind(e).isEmpty()) {
        throw e;
      }
      files.folder().delete("");
      return in(files, made).before(later, engine, files);
    }
  }

  private Intake before(Intake later, Engine engine, Checkpoints files) {
    Partitioned<Block> own =
        engine
            .each(batches)
            .map(batch -> files.load("block-" + batch, Block.class))
            .kept(Partitioned.Medium.DISK);
    own.map(Block::epoch).collect(); // so that damage shows now
    return new Intake(
        own.followedBy(later.blocks().filter(one -> one.epoch() == Side.AFTER)),
        List.of(census, later.census().get(1)),
        later.screening());
  }

  private static List<Integer> save(int batch, Block block, Checkpoints files) {
    if (block.epoch() == Side.BEFORE) {
      return List.of();
    }
    files.save("block-" + batch, new Block(Side.BEFORE, block.bounds(), block.packed()));
    return List.of(batch);
  }
}
