package dev.minmove.bench.stream;

import dev.minmove.bench.stream.Stand.Subject;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The time from sending an overloading event until a read_committed consumer has its plan. */
public final class Latency {
  private static final int JOBS = 1_000;
  private static final int WARM_UP_EVENTS = 15_000;
  private static final int EVENTS = 30_000;

  /** A prime, so that spikes do not keep step with the commits. */
  private static final int SPIKE_EVERY = 149;

  /** Jobs above this number are kept for spikes, so that no other reading takes one back. */
  private static final int STEADY_JOBS = 700;

  private final Traffic traffic;
  private final TopicReader plans;
  private final SplittableRandom random = new SplittableRandom(2);
  private final Map<String, String> homes = new HashMap<>();
  private final Map<Instant, Long> sentNanos = new HashMap<>();
  private final List<Double> millis = new ArrayList<>();
  private final EventCodec events = new EventCodec(null);
  private final OutputDecoder output = new OutputDecoder(null);
  private int spiked = STEADY_JOBS;

  private Latency(Traffic traffic, TopicReader plans) {
    this.traffic = traffic;
    this.plans = plans;
    for (int job = 0; job < JOBS; job++) {
      homes.put(Traffic.job(job), Traffic.server(job / Traffic.JOBS_PER_SERVER));
    }
  }

  public static void compare(Stand stand) throws InterruptedException {
    double bare = measure("bare", stand, stand.bare());
    double daemon = measure("daemon", stand, stand.daemon());
    System.out.printf("median, daemon / bare: %.2f%n", daemon / bare);
  }

  private static double measure(String name, Stand stand, Subject subject)
      throws InterruptedException {
    KafkaSettings kafka = subject.kafka();
    try (subject;
        Traffic traffic = new Traffic(kafka, 1, JOBS);
        TopicReader plans = TopicReader.open(kafka, kafka.topics().plans())) {
      traffic.sendFleets();
      traffic.producer.flush();
      stand.awaitIdle(subject);
      Latency latency = new Latency(traffic, plans);
      latency.run(WARM_UP_EVENTS);
      latency.millis.clear();
      latency.sentNanos.clear();
      latency.run(EVENTS);
      Stand.requireNoRejects(kafka);
      List<Double> sorted = latency.millis.stream().sorted().toList();
      double median = sorted.get(sorted.size() / 2);
      System.out.printf(
          "latency, %-6s median %.0f ms, 99th percentile %.0f ms, worst %.0f ms (%d spikes, %d without a plan)%n",
          name,
          median,
          sorted.get((int) Math.ceil(sorted.size() * 0.99) - 1),
          Collections.max(sorted),
          sorted.size(),
          latency.sentNanos.size());
      return median;
    }
  }

  /** Sends an event each millisecond, and waits a second more for the last plans. */
  private void run(int count) {
    long start = System.nanoTime();
    int sent = 0;
    for (long due = 0; due < count + 1_000; due = (System.nanoTime() - start) / 1_000_000) {
      for (; sent < Math.min(due, count); sent++) {
        if (sent % SPIKE_EVERY == 0) {
          spike(start + sent * 1_000_000L);
        } else {
          traffic.sendReading(0, random.nextInt(STEADY_JOBS), "");
        }
      }
      plans.poll(Duration.ofMillis(1)).forEach(this::receive);
    }
  }

  /** Takes the last spike back, and raises another job until its server is just over capacity. */
  private void spike(long dueNanos) {
    Instant time = Instant.ofEpochMilli(System.currentTimeMillis());
    traffic.sendReading(0, spiked, ",\"time\":\"" + time + "\"");
    int others;
    do {
      spiked = random.nextInt(STEADY_JOBS, JOBS);
      others = Collections.frequency(homes.values(), homes.get(Traffic.job(spiked))) - 1;
    } while (others < 3);
    sentNanos.put(time, dueNanos);
    traffic.sendSpike(0, spiked, 101 - 5 * others, time);
  }

  private void receive(ConsumerRecord<byte[], byte[]> record) {
    Instant time;
    if (record.headers().lastHeader("spike") != null) {
      time = events.decode(record.value()).time();
    } else {
      Plan plan = output.plan(record.value()).orElseThrow();
      plan.repair().moves().forEach(move -> homes.put(move.job(), move.to()));
      time = plan.time();
    }
    Long sent = sentNanos.remove(time);
    if (sent != null) {
      millis.add((System.nanoTime() - sent) / 1e6);
    }
  }
}
