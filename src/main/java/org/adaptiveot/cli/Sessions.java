package org.adaptiveot.cli;

import java.net.URI;
import java.net.URL;
import java.util.Map;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.helpers.NOP_FallbackServiceProvider;
import scala.util.Properties;

/** The command line's Spark session. What the user has set wins, but for the serializer. */
final class Sessions {
  private static final Map<String, String> EVERYWHERE =
      Map.of(
          "spark.master", "local[*]",
          "spark.ui.showConsoleProgress", "false");

  private static final Map<String, String> IN_LOCAL_MODE =
      Map.of(
          "spark.ui.enabled", "false",
          "spark.driver.host", "127.0.0.1",
          "spark.driver.bindAddress", "127.0.0.1",
          "spark.sql.shuffle.partitions", "8",
          // A task that runs out of memory fails with that cause, and does not end this JVM.
          "spark.executor.killOnFatalError.depth", "0");

  private static @Nullable SparkSession started;

  private Sessions() {}

  static boolean underSparkSubmit() {
    return System.getProperty("spark.submit.deployMode") != null;
  }

  /** Whether this JVM is the driver inside YARN's application master. */
  static boolean insideYarn() {
    return "yarn".equals(System.getProperty("spark.master"))
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  static synchronized SparkSession session(String command) {
    String scala = Properties.versionNumberString();
    if (scala.startsWith("2.12")) {
      throw new InputException(
          "This Spark is built with Scala "
              + scala
              + ", and we need 2.13. Use Spark 4.0 or newer.");
    }
    if (SparkSession.getDefaultSession().isDefined()) {
      return SparkSession.getDefaultSession().get();
    }
    SparkConf conf = new SparkConf();
    EVERYWHERE.forEach(conf::setIfMissing);
    // Many clusters default to Kryo, whose version in Spark cannot handle records.
    conf.set("spark.serializer", JavaSerializer.class.getName());
    if (conf.get("spark.master").matches("local(\\[.*])?")) {
      IN_LOCAL_MODE.forEach(conf::setIfMissing);
    }
    String name = conf.get("spark.app.name", Main.class.getName());
    if (name.equals(Main.class.getName()) || name.endsWith(".jar")) {
      conf.setAppName("adaptive-ot " + command);
    }
    started = SparkSession.builder().config(conf).getOrCreate();
    return started;
  }

  /** Stops the session, if we started one. */
  static synchronized void stop() {
    if (started != null) {
      started.stop();
      started = null;
    }
  }

  /**
   * Replaces Spark's talkative default log, but never the user's own. Call it before anything logs:
   * a log that nobody has asked for is not even started, which saves a small run a tenth of its
   * time.
   */
  static void quietSparksLog() {
    ClassLoader loader = Sessions.class.getClassLoader();
    URL ours = Sessions.class.getResource("log4j2.properties");
    boolean configured =
        Stream.of("log4j2.configurationFile", "log4j.configurationFile")
                .anyMatch(name -> System.getProperty(name) != null)
            || Stream.of("properties", "xml", "json", "yaml")
                .anyMatch(kind -> loader.getResource("log4j2." + kind) != null);
    if (configured || ours == null) {
      return;
    }
    if (underSparkSubmit()) {
      // Spark installs its default on first use, over whatever is there, so let that happen first.
      new SparkConf(false).initializeLogIfNecessary(false, true);
      Configurator.reconfigure(URI.create(ours.toString()));
      return;
    }
    System.setProperty("log4j2.configurationFile", ours.toString());
    if (System.getProperty("aot.log") == null) {
      System.setProperty("slf4j.internal.verbosity", "WARN");
      System.setProperty("slf4j.provider", NOP_FallbackServiceProvider.class.getName());
    }
  }
}
