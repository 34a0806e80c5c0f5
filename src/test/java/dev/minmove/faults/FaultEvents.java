package dev.minmove.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.kafka.client.EventPublisher;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.solver.Resources;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * Events for a fleet whose plans can be counted. Server a has room for the pinned resident or the
 * visitor but not for both, b is empty, and moves are taken as done. So each {@link #overload} must
 * bring exactly one plan, which moves the visitor from a to b.
 */
final class FaultEvents {
  private FaultEvents() {}

  static List<Event> newFleet(String fleet) {
    return List.of(
        policy(fleet, "\"execution\": \"ASSUMED\""),
        server(fleet, "a", 10_000),
        server(fleet, "b", 10_000),
        of(fleet, new Change.JobSet("resident", "a", Resources.of(6_000), true, null, null, null)));
  }

  static List<Event> overloadedFleet(String fleet) {
    return Stream.concat(newFleet(fleet).stream(), Stream.of(overload(fleet))).toList();
  }

  static Event overload(String fleet) {
    return job(fleet, "visitor", "a", 6_000);
  }

  static Event server(String fleet, String server, long capacity) {
    return of(fleet, new Change.ServerSet(server, Resources.of(capacity), null, null));
  }

  static Event job(String fleet, String job, String server, long load) {
    return of(fleet, new Change.JobSet(job, server, Resources.of(load), null, null, null, null));
  }

  static Event load(String fleet, String job, long load) {
    return of(fleet, new Change.LoadChanged(job, Resources.of(load)));
  }

  static Event policy(String fleet, String fields) {
    return new EventCodec(null).decode(json(fleet, "PolicySet", fields).getBytes(UTF_8));
  }

  static String json(String fleet, String type, String fields) {
    return "{\"fleet\": \"%s\", \"type\": \"%s\", %s}".formatted(fleet, type, fields);
  }

  static Event of(String fleet, Change change) {
    return new Event(fleet, null, null, false, change);
  }

  static Event at(Instant time, Event event) {
    return new Event(event.fleet(), time, event.id(), event.more(), event.change());
  }

  static void send(KafkaSettings kafka, List<Event> events) {
    try (EventPublisher publisher = EventPublisher.open(kafka)) {
      events.forEach(publisher::publish);
      publisher.flush();
    }
  }
}
