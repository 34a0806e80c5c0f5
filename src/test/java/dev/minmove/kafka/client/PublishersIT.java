package dev.minmove.kafka.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.Committed;
import dev.minmove.testing.TestBroker;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PublishersIT {
  private static final Event TOO_LARGE = removal("j".repeat(250));

  private final KafkaSettings kafka = TestBroker.newTopics(1);
  private final KafkaSettings tinyRequests = kafka.with("max.request.size", "250");

  @Test
  void aBatchThatFailsMidwayLeavesNothingAndTheNextOneGoesThrough() {
    List<Event> doomed = new ArrayList<>();
    IntStream.range(0, 200).forEach(job -> doomed.add(removal("doomed-" + job)));
    doomed.add(TOO_LARGE);
    List<Event> good = List.of(removal("a"), removal("b"));

    try (BatchPublisher publisher = new BatchPublisher(tinyRequests)) {
      assertThatThrownBy(() -> publisher.publish(doomed))
          .isInstanceOf(BrokerException.class)
          .hasMessageContaining("max.request.size");
      publisher.publish(good);
    }

    await().atMost(ChildProcess.PATIENCE).until(() -> Committed.events(kafka).containsAll(good));
    assertThat(Committed.events(kafka)).isEqualTo(good);
  }

  @Test
  void nothingFollowsAnEventThatCouldNotBeWritten() {
    try (EventPublisher publisher = EventPublisher.open(tinyRequests)) {
      publisher.publish(removal("before"));
      publisher.flush();

      assertThatThrownBy(() -> publisher.publish(TOO_LARGE)).isInstanceOf(BrokerException.class);
      assertThatThrownBy(() -> publisher.publish(removal("after")))
          .isInstanceOf(BrokerException.class);
      assertThatThrownBy(publisher::flush).isInstanceOf(BrokerException.class);
    }

    assertThat(Committed.events(kafka)).containsExactly(removal("before"));
  }

  private static Event removal(String job) {
    return new Event("web", null, null, false, new Change.JobRemoved(job));
  }
}
