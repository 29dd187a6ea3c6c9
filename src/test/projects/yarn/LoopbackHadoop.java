import java.io.File;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/** Runs HDFS and YARN on loopback in a folder until it is ended. Clients find them by its site/. */
public final class LoopbackHadoop {
  public static void main(String[] arguments) {
    try {
      serve(new File(arguments[0]));
    } catch (Exception | LinkageError failure) {
      failure.printStackTrace();
      System.exit(1); // the servers that did start would keep the JVM alive
    }
  }

  private static void serve(File folder) throws Exception {
    System.setProperty("test.build.data", folder.getPath());
    Configuration settings = new YarnConfiguration();
    settings.set("hadoop.tmp.dir", new File(folder, "tmp").getPath());
    for (String server : List.of("resourcemanager", "nodemanager", "timeline-service")) {
      settings.set("yarn." + server + ".hostname", "localhost");
      settings.set("yarn." + server + ".bind-host", "127.0.0.1");
    }
    settings.setInt("yarn.minicluster.yarn.nodemanager.resource.memory-mb", 8192);
    settings.setBoolean("yarn.nodemanager.disk-health-checker.enable", false);
    settings.setBoolean("yarn.nodemanager.container-monitor.enabled", false);
    settings.setDouble("yarn.scheduler.capacity.maximum-am-resource-percent", 1);
    settings.set("yarn.scheduler.capacity.root.queues", "default");
    settings.set("yarn.scheduler.capacity.root.default.capacity", "100");

    MiniDFSCluster hdfs = new MiniDFSCluster.Builder(settings, new File(folder, "hdfs")).build();
    hdfs.waitActive();
    MiniYARNCluster yarn = new MiniYARNCluster("yarn", 1, 1, 1);
    yarn.init(settings);
    yarn.start();
    if (!yarn.waitForNodeManagersToConnect(120_000)) {
      throw new IllegalStateException("The node manager did not join");
    }

    Configuration site = new Configuration(false);
    site.set("fs.defaultFS", hdfs.getURI().toString());
    site.set("dfs.replication", "1");
    for (String name : List.of("address", "scheduler.address", "webapp.address")) {
      String key = "yarn.resourcemanager." + name;
      site.set(key, yarn.getConfig().get(key));
    }
    for (String name : List.of("core-site.xml", "yarn-site.xml")) {
      try (OutputStream out = new FileOutputStream(new File(folder, "site/" + name))) {
        site.writeXml(out);
      }
    }
    System.out.println("Hadoop is ready");
    Thread.currentThread().join();
  }
}
