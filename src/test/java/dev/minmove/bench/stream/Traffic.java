package dev.minmove.bench.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.testing.RawProducer;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Writes JSON events for fleets with ten jobs on each server. A server has 100 of cpu and of mem,
 * and a job takes 5.0 to 5.9 of each, so only a spike overloads anything.
 */
final class Traffic implements AutoCloseable {
  static final int JOBS_PER_SERVER = 10;

  final KafkaProducer<byte[], byte[]> producer;

  private final String topic;
  private final int fleets;
  private final int jobs;
  private final SplittableRandom random = new SplittableRandom(1);

  Traffic(KafkaSettings kafka, int fleets, int jobs) {
    this.producer = RawProducer.open(kafka);
    this.topic = kafka.topics().events();
    this.fleets = fleets;
    this.jobs = jobs;
  }

  static String job(int number) {
    return "site-" + number + ".example";
  }

  static String server(int number) {
    return "web-" + number;
  }

  void sendFleets() {
    for (int fleet = 0; fleet < fleets; fleet++) {
      send(fleet, "PolicySet", "\"more\":true,\"execution\":\"ASSUMED\"");
      for (int server = 0; server < jobs / JOBS_PER_SERVER; server++) {
        send(
            fleet,
            "ServerSet",
            "\"more\":true,\"server\":\""
                + server(server)
                + "\",\"capacity\":{\"cpu\":100,\"mem\":100}");
      }
      for (int job = 0; job < jobs; job++) {
        sendJob(fleet, job(job), job / JOBS_PER_SERVER, job < jobs - 1);
      }
    }
  }

  void sendJob(int fleet, String job, int server, boolean more) {
    send(
        fleet,
        "JobSet",
        "\"more\":%s,\"job\":\"%s\",\"server\":\"%s\",\"load\":%s"
            .formatted(more, job, server(server), load()));
  }

  /** Sends the load of a random job in a random fleet. */
  void sendReading() {
    sendReading(random.nextInt(fleets), random.nextInt(jobs), "");
  }

  void sendReading(int fleet, int job, String moreFields) {
    send(fleet, "LoadChanged", "\"job\":\"" + job(job) + "\",\"load\":" + load() + moreFields);
  }

  /** Sends the loads of all the jobs of a fleet. */
  void sendScrape(int fleet) {
    sendScrape(fleet, this::load);
  }

  void sendScrape(int fleet, Supplier<String> load) {
    StringJoiner loads = new StringJoiner(",", "\"loads\":{", "}");
    for (int job = 0; job < jobs; job++) {
      loads.add("\"" + job(job) + "\":" + load.get());
    }
    send(fleet, "LoadsChanged", loads.toString());
  }

  /** Sends a load of cpu, with a header by which the bare topology knows it. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void sendSpike(int fleet, int job, int cpu, Instant time) {
    ProducerRecord<byte[], byte[]> record =
        record(
            fleet,
            "LoadChanged",
            "\"job\":\"%s\",\"time\":\"%s\",\"load\":{\"cpu\":%s}".formatted(job(job), time, cpu));
    record.headers().add("spike", new byte[0]);
    producer.send(record);
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  void send(int fleet, String type, String fields) {
    producer.send(record(fleet, type, fields));
  }

  @Override
  public void close() {
    producer.close();
  }

  private ProducerRecord<byte[], byte[]> record(int fleet, String type, String fields) {
    String id = "fleet-" + fleet;
    String event = "{\"fleet\":\"" + id + "\",\"type\":\"" + type + "\"," + fields + "}";
    return new ProducerRecord<>(topic, id.getBytes(UTF_8), event.getBytes(UTF_8));
  }

  String load() {
    return "{\"cpu\":5." + random.nextInt(10) + ",\"mem\":5." + random.nextInt(10) + "}";
  }
}
