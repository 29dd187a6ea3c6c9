package org.adaptiveot.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.jobs.flags.Keywords;
import org.adaptiveot.jobs.transport.Mapping;
import org.adaptiveot.jobs.transport.model.StoredModel;
import org.adaptiveot.sources.Storage;
import org.apache.commons.collections4.map.LRUMap;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/**
 * The JVM that Python keeps. It takes requests from standard input and ends when that does, so it
 * needs no socket and cannot outlive Python. A message in either direction is two lengths, a JSON
 * object and some doubles, all little-endian.
 */
public final class Worker {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int MODELS_KEPT = 32;

  private final Map<String, StoredModel> models = new LRUMap<>(MODELS_KEPT);
  private final OutputStream replies;

  private Worker(OutputStream replies) {
    this.replies = replies;
  }

  /** The one argument is the pipe for replies, since the JVM itself may print to its output. */
  public static void main(String[] arguments) throws IOException {
    Main.avoidNativeAlgebra();
    Sessions.quietSparksLog();
    Worker worker = new Worker(new FileOutputStream(arguments[0]));
    DataInputStream in = new DataInputStream(System.in);
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try {
      for (Call running = null; ; ) {
        byte[] head = new byte[Integer.reverseBytes(in.readInt())];
        byte[] numbers = new byte[Integer.reverseBytes(in.readInt())];
        in.readFully(head);
        in.readFully(numbers);
        JsonNode request = JSON.readTree(head);
        if (request.has("cancel")) {
          Objects.requireNonNull(running).cancelled = true;
        } else {
          running = worker.new Call(request, numbers);
          thread.execute(running);
        }
      }
    } catch (EOFException e) {
      System.exit(ExitStatus.DONE);
    } finally {
      System.exit(ExitStatus.OUR_FAULT);
    }
  }

  /** One request. If it is cancelled, it ends at its next word of progress. */
  private final class Call implements Runnable, Progress {
    private final JsonNode request;
    private final Set<String> warnings = new CopyOnWriteArraySet<>();
    private byte[] numbers;
    private UnaryOperator<String> wording = message -> message;
    private volatile boolean cancelled;

    Call(JsonNode request, byte[] numbers) {
      this.request = request;
      this.numbers = numbers;
    }

    @Override
    public void run() {
      int status;
      String error = "";
      try {
        status = request.has("command") ? command() : map();
      } catch (Throwable failure) {
        Optional<InputException> input = InputException.behind(failure);
        boolean refused = input.isPresent() || failure instanceof ParameterException;
        status = refused ? ExitStatus.BAD_INPUT : ExitStatus.OUR_FAULT;
        error =
            refused ? input.map(Throwable::getMessage).orElse(failure.getMessage()) : ours(failure);
        numbers = new byte[0];
      }
      List<String> said = warnings.stream().map(wording).toList();
      try {
        byte[] head =
            JSON.writeValueAsBytes(
                Map.of(
                    "status",
                    status,
                    "error",
                    wording.apply(String.valueOf(error)),
                    "warnings",
                    said));
        replies.write(little(new byte[8]).putInt(head.length).putInt(numbers.length).array());
        replies.write(head);
        replies.write(numbers);
      } catch (IOException e) {
        System.exit(ExitStatus.OUR_FAULT);
      }
    }

    /** Runs {"command": name, "options": [[keyword, value], ...]}. */
    private int command() throws Exception {
      String name = request.get("command").asText();
      CommandLine root = Main.parser(name).setOut(new PrintWriter(Writer.nullWriter()));
      CommandLine command = Objects.requireNonNull(root.getSubcommands().get(name));
      Keywords keywords = new Keywords(command.getCommandSpec());
      wording = keywords::reworded;
      List<String> words = new ArrayList<>(List.of(name));
      for (JsonNode option : request.get("options")) {
        words.add(keywords.argument(option.get(0).asText(), option.get(1).asText()));
      }
      root.parseArgs(ConfigFile.expand(root, words).toArray(String[]::new));
      return command.<Job>getCommand().start(this);
    }

    /** Maps the numbers, column after column. A model that is not kept gets an empty reply. */
    private int map() {
      String key = request.get("model").asText();
      if (request.has("folder")) {
        models.put(key, StoredModel.read(Storage.configured(), request.get("folder").asText()));
      }
      StoredModel model = models.get(key);
      DoubleBuffer given = little(numbers).asDoubleBuffer();
      numbers = new byte[0];
      if (model != null) {
        int dimension = model.columns().size();
        double[][] columns = new double[dimension][given.remaining() / dimension];
        Arrays.stream(columns).forEach(given::get);
        Mapping mapping =
            new Mapping(
                model.map(),
                request.get("time").asDouble(),
                request.get("inverse").asBoolean(),
                request.get("kept").asBoolean() ? model.overlap() : null);
        double[][] images =
            MemorySample.of(Block.ofColumns(columns)).push(mapping).collect().columns();
        numbers = new byte[images.length * images[0].length * Double.BYTES];
        Arrays.stream(images).forEach(little(numbers).asDoubleBuffer()::put);
      }
      return ExitStatus.DONE;
    }

    private String ours(Throwable failure) {
      failure.printStackTrace(System.err);
      return Failures.explanation(failure);
    }

    @Override
    public void stage(String name) {
      done(0);
    }

    @Override
    public void detail(String message) {
      done(0);
    }

    @Override
    public void done(double share) {
      if (cancelled) {
        throw new CancellationException();
      }
    }

    @Override
    public void warn(String message) {
      warnings.add(message);
    }
  }

  private static ByteBuffer little(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
