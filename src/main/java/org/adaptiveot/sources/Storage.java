package org.adaptiveot.sources;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.net.URL;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Text;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.Statistics;
import scala.jdk.javaapi.CollectionConverters;

/**
 * The way to Hadoop's file systems, small enough to travel with every task.
 *
 * @param settings the Hadoop settings that differ from Hadoop's defaults
 */
public record Storage(Map<String, String> settings) implements Serializable {
  private static final String SPARK_PREFIX = "spark.hadoop.";

  /** The last is the submitting machine's configuration, which Spark sends to a driver on YARN. */
  private static final List<String> SITE_FILES =
      List.of("core-site.xml", "hdfs-site.xml", "__spark_hadoop_conf__.xml");

  private static final String AWS_ENDPOINT = "AWS_ENDPOINT_URL";
  private static final List<String> AWS_KEYS =
      List.of("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY");
  private static final Map<String, String> AWS_VARIABLES =
      Map.of(
          "AWS_ACCESS_KEY_ID", "fs.s3a.access.key",
          "AWS_SECRET_ACCESS_KEY", "fs.s3a.secret.key",
          "AWS_SESSION_TOKEN", "fs.s3a.session.token",
          "AWS_ENDPOINT_URL", "fs.s3a.endpoint");

  private static final Map<Storage, Configuration> CONFIGURATIONS = new ConcurrentHashMap<>();
  private static final FileSystem LOCAL = new PlainLocalFiles();

  public Storage {
    settings = Map.copyOf(settings);
  }

  /**
   * What Spark would give its own readers, without starting Spark: the site's files, then AWS's
   * variables, then what spark-submit was told. Executors need none of them in place.
   */
  public static Storage configured() {
    return configured(Storage.class.getClassLoader(), System.getenv(), System.getProperties());
  }

  static Storage configured(ClassLoader files, Map<String, String> environment, Properties told) {
    Map<String, String> settings = new TreeMap<>();
    for (String name : SITE_FILES) {
      URL file = files.getResource(name);
      if (file != null) {
        Configuration site = new Configuration(false);
        site.addResource(file);
        settings.putAll(beyondDefaults(site));
      }
    }
    boolean keys = environment.keySet().containsAll(AWS_KEYS);
    AWS_VARIABLES.forEach(
        (variable, setting) -> {
          String value = environment.get(variable);
          if (value != null && (keys || variable.equals(AWS_ENDPOINT))) {
            settings.put(setting, value);
          }
        });
    for (String name : told.stringPropertyNames()) {
      if (name.startsWith(SPARK_PREFIX)) {
        settings.put(name.substring(SPARK_PREFIX.length()), told.getProperty(name));
      }
    }
    return new Storage(settings);
  }

  /** What a running session uses, with what was set on the session itself. */
  public static Storage of(SparkSession spark) {
    return new Storage(beyondDefaults(spark.sparkContext().hadoopConfiguration()))
        .with(CollectionConverters.asJava(spark.conf().getAll()));
  }

  /** With those of a session's settings or a reader's options that can be meant for Hadoop. */
  public Storage with(Map<String, String> options) {
    Map<String, String> all = new TreeMap<>(settings);
    options.forEach(
        (name, value) -> {
          if (value != null && name.contains(".") && !name.startsWith("spark.")) {
            all.put(name, value);
          }
        });
    return new Storage(all);
  }

  /** Every machine has Hadoop's defaults, a thousand of them, so they need not travel. */
  private static Map<String, String> beyondDefaults(Configuration configuration) {
    Map<String, String> settings = new TreeMap<>();
    for (Map.Entry<String, String> entry : configuration) {
      String[] sources = configuration.getPropertySources(entry.getKey());
      if (sources == null || sources.length == 0 || !sources[0].endsWith("-default.xml")) {
        settings.put(entry.getKey(), entry.getValue());
      }
    }
    return settings;
  }

  /** Shared within the JVM: copy it before changing it. */
  public Configuration configuration() {
    return CONFIGURATIONS.computeIfAbsent(
        this,
        storage -> {
          Configuration configuration = new Configuration();
          storage.settings.forEach(configuration::set);
          return configuration;
        });
  }

  /** The user's path made absolute, so that it means the same on an executor. */
  public Path qualified(String path) {
    Path parsed;
    try {
      parsed =
          path.matches("(?s)[A-Za-z][\\w+.-]*:/.*")
              ? new Path(path)
              : new Path(null, null, anchored(path));
    } catch (IllegalArgumentException e) {
      throw new InputException("'" + path + "' is not a path: " + e.getMessage(), e);
    }
    return fileSystem(parsed).makeQualified(parsed);
  }

  /** The file system of a path. Local files are written without Hadoop's checksum sidecars. */
  public FileSystem fileSystem(Path path) {
    String scheme = path.toUri().getScheme();
    if ("file".equals(scheme == null ? defaultScheme() : scheme)) {
      return LOCAL;
    }
    try {
      return path.getFileSystem(configuration());
    } catch (UnsupportedFileSystemException e) {
      throw noConnector(path, e);
    } catch (IOException e) {
      throw new InputException("Cannot reach " + path + ": " + e.getMessage(), e);
    } catch (RuntimeException e) {
      throw e.getCause() instanceof ClassNotFoundException ? noConnector(path, e) : e;
    }
  }

  /**
   * A path as the user would write it: a local one without its scheme, and none with a password.
   */
  public static String shown(Path path) {
    return "file".equals(path.toUri().getScheme())
        ? path.toUri().getPath()
        : Text.redacted(path.toString());
  }

  /** Never shows the settings, which may hold keys. */
  @Override
  public String toString() {
    return "Storage";
  }

  private static String anchored(String path) {
    if (path.isEmpty()) {
      throw new IllegalArgumentException("it is empty");
    }
    return path.startsWith("/") ? path : "./" + path;
  }

  private String defaultScheme() {
    // Parsing Hadoop's own defaults takes longer than a small job on local files does.
    boolean plain =
        !settings.containsKey(FileSystem.FS_DEFAULT_NAME_KEY)
            && Storage.class.getClassLoader().getResource("core-site.xml") == null;
    return plain ? "file" : FileSystem.getDefaultUri(configuration()).getScheme();
  }

  private static InputException noConnector(Path path, Exception cause) {
    return new InputException(
        "No Hadoop connector for "
            + path
            + " is on the class path. Add it with spark-submit's --packages"
            + " (org.apache.hadoop:hadoop-aws for s3a://).",
        cause);
  }

  /** Leaves permissions to the umask: without native code, Hadoop forks chmod for every file. */
  private static final class PlainLocalFiles extends RawLocalFileSystem {
    PlainLocalFiles() {
      setConf(new Configuration(false));
      statistics = new Statistics("file");
    }

    @Override
    public URI getUri() {
      return URI.create("file:///");
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {}
  }
}
