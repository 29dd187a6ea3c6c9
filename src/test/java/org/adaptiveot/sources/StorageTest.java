package org.adaptiveot.sources;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.adaptiveot.testing.LocalSpark;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageTest {
  @TempDir private Path folder;

  @Test
  void carriesTheSitesFilesThenAwsKeysThenSparksSettings() throws IOException {
    site("core-site.xml", Map.of("fs.defaultFS", "hdfs://lake", "fs.s3a.access.key", "of site"));
    site("hdfs-site.xml", Map.of("dfs.nameservices", "lake"));
    Properties told = new Properties();
    told.setProperty("spark.hadoop.fs.s3a.session.token", "of Spark");
    told.setProperty("spark.master", "yarn");
    Map<String, String> environment =
        Map.of("AWS_ACCESS_KEY_ID", "id", "AWS_SECRET_ACCESS_KEY", "key", "AWS_SESSION_TOKEN", "t");

    assertThat(configured(environment, told))
        .isEqualTo(
            Map.of(
                "fs.defaultFS", "hdfs://lake",
                "dfs.nameservices", "lake",
                "fs.s3a.access.key", "id",
                "fs.s3a.secret.key", "key",
                "fs.s3a.session.token", "of Spark"));
  }

  @Test
  void takesNoHalfOfAKey() throws IOException {
    assertThat(configured(Map.of("AWS_ACCESS_KEY_ID", "id"), new Properties())).isEmpty();
  }

  @Test
  void leavesHadoopsDefaultsOutOfWhatYarnSends() throws IOException {
    Configuration submitted = new Configuration();
    submitted.set("fs.s3a.secret.key", "key");
    try (var out = Files.newOutputStream(folder.resolve("__spark_hadoop_conf__.xml"))) {
      submitted.writeXml(out);
    }

    assertThat(configured(Map.of(), new Properties()))
        .containsEntry("fs.s3a.secret.key", "key")
        .hasSizeLessThan(submitted.size() / 10);
  }

  @Test
  void followsTheSessionsSettingsAndThenAReadersOptions() {
    SparkSession spark = LocalSpark.session().newSession();
    spark.conf().set("fs.s3a.access.key", "of the session");
    spark.conf().set("fs.s3a.secret.key", "of the session");

    Storage storage = Storage.of(spark).with(Map.of("fs.s3a.secret.key", "mine", "path", "/a"));

    assertThat(storage.settings())
        .containsEntry("fs.s3a.access.key", "of the session")
        .containsEntry("fs.s3a.secret.key", "mine")
        .doesNotContainKeys("path", "spark.master", "fs.defaultFS")
        .hasSizeLessThan(100);
  }

  private Map<String, String> configured(Map<String, String> environment, Properties told)
      throws IOException {
    try (var files = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
      return Storage.configured(files, environment, told).settings();
    }
  }

  private void site(String name, Map<String, String> settings) throws IOException {
    StringBuilder text = new StringBuilder("<configuration>");
    settings.forEach(
        (key, value) ->
            text.append(
                "<property><name>%s</name><value>%s</value></property>".formatted(key, value)));
    Files.writeString(folder.resolve(name), text + "</configuration>");
  }
}
