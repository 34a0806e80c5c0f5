package dev.minmove.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.file.Snapshots;
import dev.minmove.format.json.Json;
import dev.minmove.format.wire.Encoding;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.client.EventPublisher;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.TestBroker;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the executor that docs/automation.md prints, and runs it against a real daemon. */
class DocumentedExecutorIT {
  private static final int CAPACITY = 10;

  private static KafkaSettings kafka;
  private static Daemon daemon;
  private static URLClassLoader page;

  /** A job's name ends in its load. */
  private final Map<String, String> places = new ConcurrentHashMap<>();

  private final List<String> calls = new CopyOnWriteArrayList<>();
  private int failuresLeft;
  private int movesUntilCrash = -1;

  @BeforeAll
  static void compileAndStart(@TempDir Path directory) throws Exception {
    String text = Files.readString(Path.of("docs/automation.md"));
    int start = text.indexOf("```java\n") + "```java\n".length();
    Path source = directory.resolve("Executor.java");
    Files.writeString(source, text.substring(start, text.indexOf("```", start)));
    String[] arguments = {"-proc:none", "-cp", System.getProperty("java.class.path"), "" + source};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    page =
        new URLClassLoader(
            new URL[] {directory.toUri().toURL()}, DocumentedExecutorIT.class.getClassLoader());
    kafka = TestBroker.newSettings();
    daemon =
        Daemon.start(
            DaemonSettings.of(kafka, directory.resolve("data")).withFormats(Encoding.JSON, null));
    assertThat(daemon.awaitReady()).isTrue();
  }

  @AfterAll
  static void stop() throws Exception {
    daemon.close();
    page.close();
  }

  @Test
  void swapsJobsBetweenFullServersByStoppingOne() throws Exception {
    send("swap", Map.of("w6", "a", "x5", "a", "y5", "b", "z4", "b"), "a", "b");

    List<NoticeType> notices = executeUntilComplete("swap");

    assertThat(calls).containsExactly("stop", "move", "move");
    assertThat(List.of(load("a"), load("b"))).containsOnly(CAPACITY);
    assertThat(notices).doesNotContain(NoticeType.ACKNOWLEDGEMENT_UNEXPECTED);
  }

  @Test
  void followsTheSuccessorOfAFailedMove() throws Exception {
    failuresLeft = 1;
    send("failing", Map.of("x6", "a", "y6", "a"), "a", "b", "c");

    List<NoticeType> notices = executeUntilComplete("failing");

    assertThat(calls).containsExactly("move", "move");
    assertThat(load("a")).isEqualTo(6);
    assertThat(notices).containsSubsequence(NoticeType.MOVE_FAILED, NoticeType.PLAN_COMPLETED);
  }

  @Test
  void takesUpItsPlanAfterACrashBetweenAMoveAndItsReport() throws Exception {
    movesUntilCrash = 1;
    send("crash", Map.of("w6", "a", "x5", "a", "y5", "b", "z4", "b"), "a", "b");

    executeUntilComplete("crash");

    assertThat(calls).containsExactly("stop", "move", "crash", "move");
    assertThat(List.of(load("a"), load("b"))).containsOnly(CAPACITY);
  }

  /** The plans are written here, for a fleet that the daemon does not plan for. */
  @Test
  void triesAFailedMoveAgainOnlyAfterAPlanWithoutIt() throws Exception {
    String move = "{\"job\": \"x6\", \"from\": \"a\", \"to\": \"b\", \"wave\": 1}";
    failuresLeft = 1;
    places.put("x6", "a");
    List<String> reports = new ArrayList<>();
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try (TopicReader reader = TopicReader.open(kafka, kafka.topics().events());
        Producer<String, String> plans =
            new KafkaProducer<>(
                Map.of("bootstrap.servers", kafka.bootstrapServers()),
                new StringSerializer(),
                new StringSerializer())) {
      reader.endOffsets().forEach(reader::seek);
      var unused = thread.submit(() -> runExecutor("crossing"));
      for (List<String> round : List.of(List.of(move), List.of(move), List.of("", move))) {
        for (String moves : round) {
          String plan =
              "{\"id\": \"p\", \"expiresAt\": \"%s\", \"moves\": [%s]}"
                  .formatted(Instant.now().plusSeconds(3600), moves);
          plans.send(new ProducerRecord<>(kafka.topics().plans(), "crossing", plan)).get();
        }
        await()
            .pollInSameThread()
            .atMost(ChildProcess.PATIENCE)
            .until(() -> reader.poll(Duration.ofMillis(100)), records -> !records.isEmpty())
            .forEach(record -> reports.add(Json.parse(record.value()).get("type").asText()));
      }
    } finally {
      thread.shutdownNow();
      thread.awaitTermination(1, TimeUnit.MINUTES);
    }

    assertThat(reports).containsExactly("MoveFailed", "MoveFailed", "MoveCompleted");
    assertThat(calls).containsExactly("move", "move");
  }

  private void send(String fleet, Map<String, String> jobs, String... servers) {
    places.putAll(jobs);
    Problem problem =
        new Problem(
            Stream.of(servers).map(id -> new Server(id, Resources.of(CAPACITY))).toList(),
            jobs.keySet().stream()
                .sorted()
                .map(job -> new Job(job, Resources.of(loadOf(job)), jobs.get(job)))
                .toList());
    try (EventPublisher publisher = EventPublisher.open(kafka)) {
      Snapshots.events(problem, fleet, null).forEach(publisher::publish);
      publisher.flush();
    }
  }

  private List<NoticeType> executeUntilComplete(String fleet) throws Exception {
    List<NoticeType> notices = new ArrayList<>();
    OutputDecoder decoder = new OutputDecoder(null);
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try (TopicReader reader = TopicReader.open(kafka, kafka.topics().notices())) {
      boolean crashes = movesUntilCrash > 0;
      Future<?> first = thread.submit(() -> runExecutor(fleet));
      if (crashes) {
        var unused = thread.submit(() -> runExecutor(fleet));
      }
      await()
          .pollInSameThread()
          .atMost(ChildProcess.PATIENCE)
          .until(
              () -> {
                if (first.isDone() && !calls.contains("crash")) {
                  first.get();
                }
                reader.poll(Duration.ofMillis(100)).stream()
                    .flatMap(record -> decoder.notice(record.value()).stream())
                    .filter(notice -> notice.fleet().equals(fleet))
                    .forEach(notice -> notices.add(notice.type()));
                return notices.contains(NoticeType.PLAN_COMPLETED);
              });
    } finally {
      thread.shutdownNow();
      thread.awaitTermination(1, TimeUnit.MINUTES);
    }
    return notices;
  }

  private Object runExecutor(String fleet) throws ReflectiveOperationException {
    InvocationHandler handler = (proxy, method, arguments) -> platform(method, arguments);
    Class<?> type = page.loadClass("Executor");
    Object platform =
        Proxy.newProxyInstance(page, new Class<?>[] {page.loadClass("Executor$Platform")}, handler);
    Object executor =
        type.getConstructors()[0].newInstance(
            kafka.bootstrapServers(), kafka.topics().prefix(), fleet, platform);
    return type.getMethod("run").invoke(executor);
  }

  private Object platform(Method method, Object[] arguments) {
    String job = (String) arguments[0];
    if (method.getName().equals("serverOf")) {
      return places.get(job);
    }
    calls.add(method.getName());
    if (method.getName().equals("stop")) {
      return places.remove(job);
    }
    if (failuresLeft-- > 0) {
      return false;
    }
    String target = (String) arguments[1];
    places.put(job, target);
    assertThat(load(target)).as("the load on %s", target).isLessThanOrEqualTo(CAPACITY);
    if (--movesUntilCrash == 0) {
      calls.add("crash");
      throw new IllegalStateException("crash");
    }
    return true;
  }

  private int load(String server) {
    return places.keySet().stream()
        .filter(job -> server.equals(places.get(job)))
        .mapToInt(DocumentedExecutorIT::loadOf)
        .sum();
  }

  private static int loadOf(String job) {
    return Integer.parseInt(job.substring(1));
  }
}
