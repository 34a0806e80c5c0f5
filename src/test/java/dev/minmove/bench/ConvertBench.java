package dev.minmove.bench;

import dev.minmove.cli.Main;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Measures {@code convert} on the largest cluster that Kubernetes supports, as a process of its own
 * with a heap of 1 GB. The arguments are the heap and the number of runs.
 */
public final class ConvertBench {
  private static final int NODES = 5_000;
  private static final int PODS = 150_000;
  private static final int REPLICAS = 10;

  private static final String NODE =
      """
      {"apiVersion": "v1", "kind": "Node",
       "metadata": {"name": "node-%1$s", "labels": {"kubernetes.io/hostname": "node-%1$s",
         "kubernetes.io/os": "linux", "topology.kubernetes.io/zone": "zone-%2$s", "pool": "pool-%3$s"}},
       "spec": {"taints": [%4$s]},
       "status": {"allocatable": {"cpu": "31850m", "memory": "125911452Ki", "pods": "110"},
         "conditions": [{"type": "Ready", "status": "True", "reason": "KubeletReady"}]}}
      """;

  private static final String POD =
      """
      {"apiVersion": "v1", "kind": "Pod",
       "metadata": {"name": "app-%1$s-%2$s", "namespace": "team-%3$s", "resourceVersion": "%2$s",
         "uid": "5d0c6f3e-8a57-4b1c-9e20-%2$s", "creationTimestamp": "2026-03-01T08:00:00Z",
         "annotations": {"prometheus.io/scrape": "true", "prometheus.io/port": "9090"},
         "labels": {"app": "app-%1$s", "pod-template-hash": "7c9d5b%1$s"},
         "ownerReferences": [{"apiVersion": "apps/v1", "kind": "%4$s", "name": "app-%1$s", "controller": true}]},
       "spec": {"nodeName": "node-%5$s", %6$s "dnsPolicy": "ClusterFirst", "priority": 0,
         "restartPolicy": "Always", "schedulerName": "default-scheduler", "serviceAccountName": "default",
         "containers": [{"name": "main", "image": "registry.example/team/app:1.2.3",
           "env": [{"name": "MODE", "value": "production"}, {"name": "LOG_LEVEL", "value": "info"}],
           "ports": [{"containerPort": 8080, "protocol": "TCP"}],
           "readinessProbe": {"httpGet": {"path": "/ready", "port": 8080}, "periodSeconds": 10},
           "resources": {"requests": {"cpu": "%7$sm", "memory": "%7$sMi"}, "limits": {"memory": "2Gi"}},
           "volumeMounts": [{"name": "token", "mountPath": "/var/run/secrets/kubernetes.io/serviceaccount"}]}],
         "tolerations": [
           {"key": "node.kubernetes.io/not-ready", "operator": "Exists", "effect": "NoExecute", "tolerationSeconds": 300},
           {"key": "node.kubernetes.io/unreachable", "operator": "Exists", "effect": "NoExecute", "tolerationSeconds": 300}],
         "volumes": [{"name": "token", "projected": {"sources": [{"serviceAccountToken": {"path": "token"}},
           {"configMap": {"name": "kube-root-ca.crt", "items": [{"key": "ca.crt", "path": "ca.crt"}]}}]}}]},
       "status": {"phase": "Running", "qosClass": "Burstable", "startTime": "2026-03-01T08:00:00Z",
         "conditions": [
           {"type": "Initialized", "status": "True", "lastTransitionTime": "2026-03-01T08:00:00Z"},
           {"type": "Ready", "status": "True", "lastTransitionTime": "2026-03-01T08:00:09Z"},
           {"type": "ContainersReady", "status": "True", "lastTransitionTime": "2026-03-01T08:00:09Z"},
           {"type": "PodScheduled", "status": "True", "lastTransitionTime": "2026-03-01T08:00:00Z"}],
         "containerStatuses": [{"name": "main", "ready": true, "restartCount": 0,
           "containerID": "containerd://0f3a9c1e5b7d2468ace013579bdf2468ace013579bdf2468ace0%2$s",
           "state": {"running": {"startedAt": "2026-03-01T08:00:04Z"}}}]}}
      """;

  private static final String BUDGET =
      """
      {"apiVersion": "policy/v1", "kind": "PodDisruptionBudget",
       "metadata": {"name": "app-%1$s", "namespace": "team-%2$s"},
       "spec": {"maxUnavailable": 1, "selector": {"matchLabels": {"app": "app-%1$s"}}}}
      """;

  /** Each workload has one of these in turn. */
  private static final List<String> RULES =
      List.of(
          "",
          "\"nodeSelector\": {\"kubernetes.io/os\": \"linux\"},",
          """
          "affinity": {"podAntiAffinity": {"requiredDuringSchedulingIgnoredDuringExecution": [
            {"labelSelector": {"matchLabels": {"app": "APP"}}, "topologyKey": "kubernetes.io/hostname"}]}},""",
          """
          "topologySpreadConstraints": [{"labelSelector": {"matchLabels": {"app": "APP"}}, "maxSkew": 1,
            "topologyKey": "topology.kubernetes.io/zone", "whenUnsatisfiable": "DoNotSchedule"}],""");

  private ConvertBench() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    String heap = args.length > 0 ? args[0] : "1g";
    int runs = args.length > 1 ? Integer.parseInt(args[1]) : 3;
    Path export = Files.createTempFile("cluster", ".json");
    try {
      write(export);
      List<Double> times = new ArrayList<>();
      for (int run = 0; run < runs; run++) {
        times.add(convert(export, heap));
      }
      Figures.printHeadings(List.of("pods", "nodes", "export", "heap", "median of " + runs));
      Figures.printRow(
          List.of(
              String.format(Locale.ROOT, "%,d", PODS),
              String.format(Locale.ROOT, "%,d", NODES),
              Files.size(export) / 1_000_000 + " MB",
              heap,
              Figures.millis(Figures.median(times))));
    } finally {
      Files.delete(export);
    }
  }

  private static double convert(Path export, String heap) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    long start = System.nanoTime();
    int status =
        new ProcessBuilder(
                java,
                "-Xmx" + heap,
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "convert",
                export.toString())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start()
            .waitFor();
    if (status != 0) {
      throw new IllegalStateException("convert ended with status " + status);
    }
    return Figures.millisSince(start);
  }

  private static void write(Path export) throws IOException {
    try (Writer out = Files.newBufferedWriter(export)) {
      out.write("{\"apiVersion\": \"v1\", \"items\": [");
      for (int node = 0; node < NODES; node++) {
        String taint = node % 20 == 0 ? "{\"key\": \"gpu\", \"effect\": \"NoSchedule\"}" : "";
        out.write(
            (node == 0 ? "" : ",") + indented(NODE.formatted(node, node % 3, node % 7, taint)));
      }
      for (int pod = 0; pod < PODS; pod++) {
        boolean agent = pod < 2 * NODES;
        int app = agent ? pod / NODES : pod / REPLICAS;
        String rule = agent ? "" : RULES.get(app % RULES.size()).replace("APP", "app-" + app);
        out.write(
            ","
                + indented(
                    POD.formatted(
                        app,
                        pod,
                        app % 200,
                        agent ? "DaemonSet" : "ReplicaSet",
                        pod % NODES,
                        rule,
                        100 + app % 900)));
        if (!agent && pod % (2 * REPLICAS) == 0) {
          out.write("," + indented(BUDGET.formatted(app, app % 200)));
        }
      }
      out.write("], \"kind\": \"List\"}");
    }
  }

  /** kubectl puts each field on a line of its own, which more than doubles the size. */
  private static String indented(String item) {
    return item.replace(", \"", ",\n                    \"")
        .replace("{\"", "{\n                    \"");
  }
}
