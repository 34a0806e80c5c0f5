package dev.minmove.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.topic.TopicSetup;
import dev.minmove.testing.DaemonProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.common.GroupState;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several instances with standby replicas, on three brokers, under load. */
class FailoverIT {
  /** Three brokers and three daemons leave a small machine no time to clear a long backlog. */
  private static final int ROUNDS_AHEAD = 30;

  private final List<DaemonProcess> started = new ArrayList<>();

  @TempDir Path directory;
  private Brokers brokers;
  private KafkaSettings kafka;
  private Cluster cluster;
  private FaultTraffic traffic;
  private DaemonProcess first;
  private DaemonProcess second;

  @BeforeEach
  void startTwoInstances() {
    brokers = new Brokers(directory.resolve("brokers"));
    kafka = KafkaSettings.of(brokers.bootstrapServers(), Topics.DEFAULT_PREFIX);
    cluster = Cluster.connect(kafka, Duration.ZERO);
    assertThat(TopicSetup.ensure(kafka, 4).replicationFactor()).isEqualTo(3);
    first = startInstance();
    second = startInstance();
    awaitSharing(first, second);
    traffic = new FaultTraffic(kafka, ROUNDS_AHEAD);
    traffic.awaitServed(first.process());
  }

  @AfterEach
  void stopEverything() throws Exception {
    started.forEach(DaemonProcess::close);
    for (AutoCloseable part : new AutoCloseable[] {traffic, cluster, brokers}) {
      if (part != null) {
        part.close();
      }
    }
  }

  @Test
  void survivesTheLossOfInstancesAndBrokers() {
    freezeAndWake(first, second);
    DaemonProcess third = joinAndReplace(second, first);
    stopBroker(0, first);
    stopAllBrokers(first, third);
    traffic.assertAllDealtWithOnce(third);
  }

  @Test
  @Tag("long")
  void survivesTheLossOfEachInstanceAndEachBroker() {
    for (int round = 0; round < 3; round++) {
      freezeAndWake(first, second);
      freezeAndWake(second, first);
      DaemonProcess third = joinAndReplace(first, second);
      first = second;
      second = third;
      stopBroker(round, first);
      brokers.startAll();
      stopAllBrokers(first, second);
    }
    traffic.assertAllDealtWithOnce(first);
  }

  /** Short, for its figure: it does nothing but the failover that the others also go through. */
  @Test
  @Tag("long")
  void aStandbyTakesOverFromAKilledInstance() {
    first.close();
    report("kill -9 of one of two instances", second);
    traffic.assertAllDealtWithOnce(second);
  }

  /** The zombie wakes in mid-transaction, believing that it still holds its fleets. */
  private void freezeAndWake(DaemonProcess zombie, DaemonProcess other) {
    zombie.process().signal("STOP");
    report("SIGSTOP of one of two instances", other);
    zombie.process().signal("CONT");
    awaitSharing(zombie, other);
    traffic.awaitServed(zombie.process());
  }

  private DaemonProcess joinAndReplace(DaemonProcess victim, DaemonProcess survivor) {
    DaemonProcess newcomer = startInstance();
    awaitSharing(victim, survivor, newcomer);
    victim.close();
    report("kill -9 of one of three instances", survivor);
    return newcomer;
  }

  private void stopBroker(int id, DaemonProcess witness) {
    brokers.stop(id);
    report("loss of broker " + id, witness);
  }

  private void stopAllBrokers(DaemonProcess... instances) {
    brokers.stopAll();
    for (DaemonProcess instance : instances) {
      instance.process().awaitThat("not ready", () -> instance.status("/health/readiness") == 503);
      assertThat(instance.status("/health/liveness")).isEqualTo(200);
    }
    brokers.startAll();
    report("return of all brokers", instances[0]);
    awaitSharing(instances);
  }

  private DaemonProcess startInstance() {
    Path own = directory.resolve("instance" + started.size());
    started.add(DaemonProcess.on(kafka, own, "--standby-replicas", "1"));
    return started.get(started.size() - 1).start();
  }

  /** Waits until exactly these instances are in the group, and each of them has work. */
  private void awaitSharing(DaemonProcess... instances) {
    for (DaemonProcess instance : instances) {
      instance.awaitReady();
    }
    instances[0]
        .process()
        .awaitThat(
            "sharing the work among " + instances.length,
            () -> {
              Collection<MemberDescription> members = stableMembers();
              return members.size() == instances.length
                  && members.stream().noneMatch(it -> it.assignment().topicPartitions().isEmpty());
            });
  }

  private Collection<MemberDescription> stableMembers() {
    String id = kafka.topics().applicationId();
    ConsumerGroupDescription group =
        Cluster.await(cluster.admin().describeConsumerGroups(List.of(id)).all()).get(id);
    return group.groupState() == GroupState.STABLE ? group.members() : List.of();
  }

  private void report(String fault, DaemonProcess witness) {
    Duration wait = traffic.awaitServed(witness.process());
    System.out.printf("%s: served again after %s ms%n", fault, wait.toMillis());
  }
}
