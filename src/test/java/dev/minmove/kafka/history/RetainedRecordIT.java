package dev.minmove.kafka.history;

import static dev.minmove.testing.Commands.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.audit.Recording;
import dev.minmove.audit.Records;
import dev.minmove.audit.Scenario;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.event.Change;
import dev.minmove.format.wire.JournalCodec;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.testing.Commands.Result;
import dev.minmove.testing.TestBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Weeks of record on a real broker, of which a part is asked for or a part has been deleted. */
class RetainedRecordIT {
  private static final Duration RETENTION = Duration.ofDays(9);

  private final KafkaSettings kafka = TestBroker.newTopics(1);
  private final Topics topics = kafka.topics();
  private final RecordPublisher publisher = new RecordPublisher(kafka);
  private final Recording recording = new Recording();

  @TempDir Path folder;

  @AfterEach
  void close() {
    publisher.close();
  }

  @Test
  void sinceAndUntilReadFromKafkaWhatTheyReadFromAFileAndTheirExportsJoin() {
    record(null, 10);
    String whole = export("whole.avro");
    String early = export("early.avro", "--until", day(4.5));
    String late = export("late.jsonl", "--since", day(4.5));

    Result fromKafka = run(kafka, "audit", "--since", day(4.5), "--until", day(7.5));

    assertThat(fromKafka.out())
        .contains("The record agrees: 7 plans", "Fleet quiet was audited from its checkpoint")
        .isEqualTo(run("audit", whole, "--since", day(4.5), "--until", day(7.5)).out());
    assertThat(run("audit", early, late).out()).startsWith(run("audit", whole).out());
  }

  @Test
  void sinceAndFleetDecodeNothingElse() {
    record(null, 1);
    // The start of a real entry, so that only decoding all of it shows the damage.
    recording.load("busy", "other", 1);
    byte[] value =
        new JournalCodec().encode(((Item.Journaled) recording.takeItems().get(0)).entry()).get(0);
    publisher.publishEntry(Arrays.copyOf(value, value.length - 3));
    play(3);

    assertThat(run(kafka, "audit").out()).contains("cannot be read");
    assertThat(run(kafka, "audit", "--fleet", "quiet").out()).contains("The record agrees");
    assertThat(run(kafka, "audit", "--since", day(3.5)).out()).contains("The record agrees");
  }

  @Test
  void underARetentionEveryFleetStaysAuditableAndEarlierExportsStillJoin() {
    record(RETENTION, 6);
    String early = export("early.avro");
    recording.send("gone", new Change.FleetRemoved());
    play(4);
    publisher.deleteBefore(recording.now().minus(RETENTION));
    String middle = export("middle.avro");
    play(6);
    publisher.deleteBefore(recording.now().minus(RETENTION));
    recording.setUpSmall("young");
    play(1);

    Result result = run(kafka, "audit");

    assertThat(result.status()).as(result.out()).isZero();
    assertThat(result.out())
        .contains("Fleet busy was audited from", "Fleet quiet was audited from", "is not checkable")
        .containsPattern("quiet +[1-9]")
        .containsPattern("young +7 ")
        .doesNotContain("gone", "Fleet young");
    String late = export("late.avro");
    assertThat(run("audit", late).out()).isEqualTo(result.out());
    assertThat(run("audit", early, middle, late).out()).contains("The record agrees: 34 plans");
    assertThat(run("audit", early, late).out()).contains("there is a gap");

    recording.setUpSmall("gone");
    play(1);
    assertThat(run(kafka, "audit", "--fleet", "gone").out())
        .contains("The record agrees", "Fleet gone was audited from");
  }

  @Test
  void startsAfterWhicheverTopicHasLostTheMost() {
    record(null, 8);
    int plans = 16;
    for (String topic :
        List.of(topics.journal(), topics.plans(), topics.notices(), topics.checkpoints())) {
      plans -= 4;
      publisher.deleteBefore(Instant.parse(day(7.6 - plans / 2.0)), topic);

      Result result = run(kafka, "audit", "--fleet", "busy");

      assertThat(result.out()).as(topic).contains("The record agrees: " + plans + " plans");
    }
  }

  @Test
  void deletedCheckpointsAloneLeaveTheWholeRecordCheckable() {
    record(null, 4);
    publisher.deleteBefore(Instant.parse(day(2.6)), topics.checkpoints());

    assertThat(run(kafka, "audit").out())
        .contains("The record agrees: 8 plans")
        .doesNotContain("not checkable");
  }

  @Test
  void aFleetOfWhichNothingIsLeftToCheckGivesOne() {
    record(null, 4);
    publisher.deleteBefore(Instant.parse(day(2.6)));

    for (Result result : List.of(run(kafka, "audit"), run("audit", export("a.avro")))) {
      assertThat(result.status()).isEqualTo(1);
      assertThat(result.out())
          .containsPattern("busy .* agrees")
          .containsPattern("quiet .* NOT CHECKABLE")
          .contains("The record cannot be checked in full");
    }
    assertThat(run(kafka, "audit", "--fleet", "busy", "--until", day(1)).status()).isEqualTo(1);
  }

  @Test
  void aPlanThatIsMissingAfterTheDeletedStretchIsStillADifference() {
    recording.checkpointEvery(Duration.ofDays(1), null);
    recording.setUpSmall("busy");
    play(4);
    recording.overload("busy");
    publisher.publish(recording.takeItems().stream().filter(Records.PLAN.negate()).toList());
    play(2);
    publisher.deleteBefore(Instant.parse(day(1.6)));

    assertThat(run(kafka, "audit").out()).contains("The record differs", "plan busy-9 is missing");
  }

  @Test
  void aFleetBegunUnderTheReleaseGoesOnFromTheCheckpointOfItsUpgrade() {
    publisher.catchUpWith(Scenario.upgraded(4));
    String whole = run(kafka, "audit").out();
    assertThat(whole)
        .containsPattern("The record agrees.* [1-9]\\d* recomputed, [1-9]\\d* verified");

    publisher.deleteBefore(Recording.START.plus(Duration.ofHours(1)), topics.plans());

    // In shadow mode no plan is published, so that fleet has lost nothing.
    assertThat(run(kafka, "audit").out())
        .contains("The record agrees", "Fleet assumed was audited from its checkpoint")
        .containsPattern("assumed-\\d+ to .* recomputed")
        .doesNotContain("assumed-1 to")
        .containsPattern("shadow-1 to .* verified");
  }

  /** Fleet busy gets two plans a day. The others are told nothing after they are set up. */
  private void record(Duration retention, int days) {
    recording.checkpointEvery(Duration.ofDays(1), retention);
    List.of("busy", "quiet", "gone").forEach(recording::setUpSmall);
    play(days);
  }

  private void play(int days) {
    for (int half = 0; half < 2 * days; half++) {
      recording.pass(Duration.ofHours(6));
      recording.overload("busy");
      recording.pass(Duration.ofHours(6));
    }
    publisher.catchUpWith(recording);
  }

  private static String day(double days) {
    return Recording.START.plusSeconds((long) (days * 86_400)).toString();
  }

  private String export(String name, String... flags) {
    String file = folder.resolve(name).toString();
    Result result =
        run(
            kafka,
            Stream.concat(Stream.of("export", file), Stream.of(flags)).toArray(String[]::new));
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(run("audit", file).out()).contains("Digest: " + Records.digestIn(result.err()));
    return file;
  }
}
