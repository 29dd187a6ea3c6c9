package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.util.List;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.window.PointResults.Reply;
import org.adaptiveot.survey.objects.Piece;
import org.adaptiveot.survey.raster.BlockVolumes;

/** One of the files that each task of windows leaves in the work folder. */
public record Store<T>(String name, Class<T[]> type) implements Serializable {
  public static final Store<Reply> REPLIES = new Store<>("replies", Reply[].class);

  public static final Store<PieceMembers> MEMBERS = new Store<>("members", PieceMembers[].class);
  public static final Store<Piece> PIECES = new Store<>("pieces", Piece[].class);

  /** Stored only for zones. */
  public static final Store<BlockVolumes> VOLUMES = new Store<>("volumes", BlockVolumes[].class);

  List<T> load(Checkpoints checkpoints, int task) {
    return List.of(checkpoints.load(name + "/" + task, type));
  }

  void save(Checkpoints checkpoints, int task, T[] values) {
    checkpoints.save(name + "/" + task, values);
  }
}
