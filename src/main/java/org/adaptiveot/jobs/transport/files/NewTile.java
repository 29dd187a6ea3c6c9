package org.adaptiveot.jobs.transport.files;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.adaptiveot.jobs.transport.files.PlannedFile.Piece;
import org.adaptiveot.las.Grid;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.LasWriter;
import org.adaptiveot.las.Trailer;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.HadoopBytes;
import org.adaptiveot.sources.tables.TableCopy.Counts;

/** Writes parts of x, y and z as one LAS or LAZ file whose points have no other attribute. */
public record NewTile(Grid grid, Crs crs, Form form) implements Serializable {
  /** Point format 6 states its coordinate system as WKT, which can hold any. */
  private static final int POINT_FORMAT = 6;

  /** With the resolution and the coordinate system of a cloud, around a new centre. */
  public static NewTile like(CloudInput cloud, double[] centre, Form form) {
    double[] scale = cloud.first().header(cloud.storage()).grid().scale();
    double[] offset = {Math.rint(centre[0]), Math.rint(centre[1]), Math.rint(centre[2])};
    return new NewTile(new Grid(scale, offset), cloud.first().crs(), form);
  }

  public List<PlannedFile> plan(List<Part> parts) {
    List<Piece> pieces = new ArrayList<>();
    parts.forEach(part -> pieces.add(out -> write(part, out)));
    return List.of(new PlannedFile("", pieces, this::join));
  }

  private Counts write(Part part, OutputStream out) throws IOException {
    List<double[][]> batches = new ArrayList<>();
    long skipped = part.reader().read(batches::add);
    LasWriter writer = new LasWriter(header());
    for (double[][] batch : batches) {
      writer.add(Map.of("x", batch[0], "y", batch[1], "z", batch[2]));
    }
    writer.writeTo(out, Trailer.NONE);
    return new Counts(batches.stream().mapToLong(batch -> batch[0].length).sum(), skipped);
  }

  private void join(Folder folder, List<String> names, OutputStream out) throws IOException {
    List<LasWriter.Part> parts = new ArrayList<>();
    names.forEach(name -> parts.add(() -> HadoopBytes.open(folder.storage(), folder.path(name))));
    LasWriter.join(header(), parts, Trailer.NONE, out);
  }

  private LasHeader header() {
    LasHeader header = LasHeader.of(POINT_FORMAT, grid).with(crs);
    return form == Form.LAZ ? header.asLaz() : header;
  }
}
