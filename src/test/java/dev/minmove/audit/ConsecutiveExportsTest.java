package dev.minmove.audit;

import static dev.minmove.testing.Commands.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.audit.history.Coverage;
import dev.minmove.audit.history.ExportFiles;
import dev.minmove.audit.history.ExportWriter;
import dev.minmove.audit.history.History;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.Position;
import dev.minmove.audit.history.Selection;
import dev.minmove.audit.history.UntilFilter;
import dev.minmove.testing.Commands.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code audit} on parts of a record: times, files that join, and digests. */
class ConsecutiveExportsTest {
  private static final List<Item> RECORD = Scenario.withCheckpoints(6, 5, 14).items();

  @TempDir Path folder;
  private String whole;

  @BeforeEach
  void exportTheWhole() throws IOException {
    whole = Records.export(RECORD, folder.resolve("whole.avro")).toString();
  }

  @Test
  void eachPartStandsAloneAndTogetherTheyAreTheWhole() throws IOException {
    List<String> parts =
        List.of(
            part("a.jsonl", 0, 30),
            part("b.avro", 30, 33),
            part("c.jsonl", 33, 60),
            part("d.avro", 60, 999));

    for (String part : parts) {
      assertThat(run("audit", part).status()).isZero();
    }
    Result joint = audit(parts);
    assertThat(joint.status()).as(joint.out()).isZero();
    assertThat(joint.out()).startsWith(run("audit", whole).out());
  }

  @Test
  void sinceStartsAtTheLastCheckpointBeforeThatTimeAndUntilStopsThere() throws IOException {
    Instant last =
        Records.ofFleet(RECORD, "assumed").stream()
            .filter(Records.CHECKPOINT)
            .map(item -> ((Item.Checkpointed) item).header().time())
            .filter(time -> time.isBefore(minute(45)))
            .reduce((earlier, later) -> later)
            .orElseThrow();
    long entries =
        Records.ofFleet(RECORD, "assumed").stream()
            .filter(Records.ENTRY)
            .map(item -> ((Item.Journaled) item).entry().arrival())
            .filter(time -> time.isAfter(last) && !time.isAfter(minute(60)))
            .count();

    Result result =
        run(
            "audit",
            whole,
            "--fleet",
            "assumed",
            "--since",
            "" + minute(45),
            "--until",
            "" + minute(60));

    assertThat(result.out())
        .contains("from " + entries + " events of 1 fleet.", "from its checkpoint of " + last)
        .doesNotContain("not checkable");
    assertThat(run("audit", part("a.avro", 45, 60), "--fleet", "assumed")).isEqualTo(result);
    assertThat(
            run(
                "audit",
                part("a.jsonl", 0, 50),
                part("b.jsonl", 50, 70),
                "--fleet",
                "assumed",
                "--since",
                "" + minute(45),
                "--until",
                "" + minute(60)))
        .isEqualTo(result);
  }

  @Test
  void aGapOrTheWrongOrderIsADifference() throws IOException {
    String early = part("early.avro", 0, 20);
    String middle = part("middle.avro", 20, 60);
    String late = part("late.avro", 60, 999);

    assertDiffers(audit(List.of(early, late)), "late.avro does not join", "there is a gap");
    assertDiffers(audit(List.of(late, middle)), "give the exports in order");
    assertDiffers(audit(List.of(whole, early)), "does not reach");
    assertThat(audit(List.of(early, whole)).status()).isZero();
  }

  @Test
  void exportsThatOverlapMustHoldTheSameThere() throws IOException {
    String early = part("early.jsonl", 0, 33);
    String late = part("late.jsonl", 33, 999);
    String text = Files.readString(Path.of(early));
    int at = text.lastIndexOf("\"elapsedMillis\":1.5");
    Files.writeString(
        Path.of(early), text.substring(0, at) + text.substring(at).replaceFirst("1\\.5", "2"));

    assertThat(run("audit", early).status()).isZero();
    assertDiffers(audit(List.of(early, late)), "and not the same one");
  }

  @Test
  void anExportThatWasWrittenJustBeforeACheckpointStillJoins() throws IOException {
    String late = part("late.avro", 33, 999);
    List<Item> early = Records.read(Path.of(part("early.avro", 0, 33)));
    Set<Item> later = new HashSet<>(Records.read(Path.of(late)));
    assertThat(early.removeIf(Records.CHECKPOINT.and(later::contains))).isTrue();

    Result joint =
        audit(List.of(Records.export(early, folder.resolve("early.avro")).toString(), late));

    assertThat(joint.out()).startsWith(run("audit", whole).out());
  }

  @Test
  void exportsOfTheReleaseJoinWhereTheLaterHadLostItsStart() throws IOException {
    List<Item> record = Records.fixture("engine-1.jsonl");
    Coverage deleted =
        new Coverage(
            Selection.ALL, List.of(new Position("minmove.journal", 0, 60)), new TreeMap<>());
    Path late = folder.resolve("late.avro");
    ExportWriter.writeAvro(
        Recording.history(between(record, 60, 9999), deleted), Files.newOutputStream(late));

    Result alone = run("audit", late.toString());
    assertThat(alone.status()).isEqualTo(1);
    assertThat(alone.out()).contains("NOT CHECKABLE", "The record cannot be checked in full");
    Records.export(between(record, 0, 150), folder.resolve("early.avro"));
    assertThat(audit(List.of(folder.resolve("early.avro").toString(), late.toString())).out())
        .contains(Records.audit(record).verdict());
    Records.export(between(record, 0, 40), folder.resolve("early.avro"));
    assertDiffers(
        audit(List.of(folder.resolve("early.avro").toString(), late.toString())), "there is a gap");
  }

  @Test
  void theDigestIsThatOfTheRecordInEitherFormAndExposesAConsistentRewrite() throws IOException {
    String digest = Records.digestIn(run("audit", whole).out());
    Path lines = Records.export(RECORD, folder.resolve("whole.jsonl"));
    assertThat(run("audit", lines.toString(), "--digest", digest.toUpperCase(Locale.ROOT)).status())
        .isZero();

    Records.export(Scenario.withCheckpoints(7, 5, 3).items(), lines);

    assertThat(run("audit", lines.toString()).status()).isZero();
    assertDiffers(
        run("audit", lines.toString(), "--digest", digest),
        "the digest of the record",
        "not " + digest);
  }

  @Test
  void severalFilesTakeOneDigestForAllOrOneEach() throws IOException {
    String early = part("early.avro", 0, 30);
    String late = part("late.avro", 30, 999);
    String ofEarly = Records.digestIn(run("audit", early).out());
    String ofLate = Records.digestIn(run("audit", late).out());

    assertThat(
            run("audit", early, late, "--digest", Records.digestIn(run("audit", whole).out()))
                .status())
        .isZero();
    assertThat(run("audit", early, late, "--digest", ofEarly, "--digest", ofLate).status())
        .isZero();
    assertDiffers(
        run("audit", early, late, "--digest", ofEarly, "--digest", ofEarly),
        "the digest of " + late);
  }

  @Test
  void refusesFlagsThatMakeNoSense() {
    String digest = "0".repeat(64);
    assertRefused(run("audit", whole, "--digest", "banana"), "64 hexadecimal digits");
    assertRefused(
        run("audit", whole, "--digest", digest, "--digest", digest), "once for each FILE");
    assertRefused(run("audit", whole, "--since", "3/4/2026"), "--since: '3/4/2026' is not a time");
    assertRefused(run("audit", whole, "--since", "1d", "--until", "2d"), "is before --since");
    assertRefused(run("audit", "-", "--since", "1d"), "must be a file");
  }

  @Test
  void oneFleetIsAuditedWithoutDecodingTheEntriesOfAnother() throws IOException {
    Path lines = Records.export(RECORD, folder.resolve("whole.jsonl"));
    Files.writeString(
        lines,
        Files.readString(lines)
            .replaceAll(
                "(\"fleet\":\"shadow\".*)\"LoadsChanged\",\"loads", "$1\"Nonsense\",\"loads"));

    assertRefused(run("audit", lines.toString()), "Nonsense");
    assertThat(run("audit", lines.toString(), "--fleet", "assumed"))
        .isEqualTo(run("audit", whole, "--fleet", "assumed"));
  }

  @Test
  void aJobsStoryAndAReplayStartFromTheCheckpoint() throws IOException {
    String late = part("late.avro", 45, 999);

    assertThat(run("audit", late, "--job", "site-1", "--fleet", "assumed").out())
        .contains("assumed  on web-1 at the checkpoint");
    String replayed = run("replay", late, "--fleet", "assumed", "--format", "json").out();
    assertThat(replayed).isNotEmpty();
    assertThat(run("replay", whole, "--fleet", "assumed", "--format", "json").out())
        .endsWith(replayed)
        .isNotEqualTo(replayed);
  }

  /** Writes what {@code export --since --until} would have, for two minutes of the record. */
  private String part(String name, int since, int until) throws IOException {
    Selection selection = new Selection(null, minute(since), minute(until));
    try (History history =
        UntilFilter.of(ExportFiles.open(List.of(Path.of(whole)), selection), selection.until())) {
      return Records.export(history, folder.resolve(name)).toString();
    }
  }

  private static Instant minute(int minute) {
    return Recording.START.plusSeconds(60L * minute);
  }

  private static List<Item> between(List<Item> record, long from, long to) {
    return record.stream()
        .filter(
            item ->
                item instanceof Item.Placed it
                    && it.journalOffset() >= from
                    && it.journalOffset() < to)
        .toList();
  }

  private static Result audit(List<String> files) {
    return run(Stream.concat(Stream.of("audit"), files.stream()).toArray(String[]::new));
  }

  private static void assertDiffers(Result result, String... words) {
    assertThat(result.out()).as(result.err()).contains("The record differs").contains(words);
    assertThat(result.status()).isEqualTo(1);
  }

  private static void assertRefused(Result result, String words) {
    assertThat(result.err()).contains(words);
    assertThat(result.status()).isEqualTo(2);
  }
}
