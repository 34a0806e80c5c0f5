package dev.minmove.audit;

import static dev.minmove.testing.Commands.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.audit.history.ExportHistory;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.event.Change;
import dev.minmove.format.InputException;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.solver.Resources;
import dev.minmove.testing.Commands.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AuditCommandTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"export.avro", "export.jsonl"})
  void agreesWithAnExportAndSaysWhichCheckThePlansGot(String name) throws IOException {
    Result result = run("audit", export(Scenario.record(6, 6, 20), name));

    assertThat(result.status()).as(result.out()).isZero();
    assertThat(result.out())
        .contains("The record agrees", "of 4 fleets")
        .containsPattern("assumed-1 to assumed-\\d+ .* recomputed");
  }

  @Test
  void exitsWithOneAndNamesTheFirstDifference() throws IOException {
    Result result = auditEdited(text -> text.replace("\"cost\":1", "\"cost\":2"));

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out()).contains("plan f-1 differs in cost: recorded 2, recomputed 1");
  }

  @Test
  void countsALostEventThatChangedNoDecision() throws IOException {
    Result result = auditEdited(text -> text.replaceFirst("\\{\"journalOffset\":8,.*\n", ""));

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out()).contains("was written with 9 events", "but holds 8 events");
  }

  @Test
  void takesAnExportThatAnEditorSaved() throws IOException {
    assertThat(auditEdited(text -> "\uFEFF" + text.replace("\n", "\r\n\r\n")).status()).isZero();
  }

  @Test
  void refusesAFileThatIsNotOneWholeExport() throws IOException {
    assertRefused(text -> text.substring(0, text.indexOf("{\"end\"")), "cut off after 9 events");
    assertRefused(text -> text.replaceFirst("\"arrival\"", "\"arival\""), "line 2: field arrival");
    assertRefused(text -> text.replaceFirst("\"entry\":", "\"plan\":{},\"entry\":"), "line 2");
    assertRefused(text -> text + text, "more follows the end");
    assertRefused(text -> text.replace("\"version\":2", "\"version\":3"), "use a later minmove");
    assertRefused(text -> text.substring(text.indexOf('\n')), "not an export");
    assertRefused(text -> "", "not an export");
  }

  @ParameterizedTest
  @ValueSource(strings = {"export.avro", "export.jsonl"})
  void refusesAnExportThatIsCutOffAnywhere(String name) throws IOException {
    byte[] whole = Files.readAllBytes(Path.of(export(onePlan(), name)));
    for (int length = whole.length - 2; length > 0; length -= 1 + (whole.length - length) / 20) {
      assertUnreadable(Arrays.copyOf(whole, length));
    }
  }

  @Test
  void refusesAnAvroExportWithADamagedBlock() throws IOException {
    byte[] whole = Files.readAllBytes(Path.of(export(onePlan(), "export.avro")));
    for (int at = whole.length - 200; at < whole.length; at += 7) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 0x5A;
      assertUnreadable(damaged);
    }
  }

  @Test
  void tellsWhyAJobWasMovedAndWhatBecameOfTheMove() throws IOException {
    Recording recording = Recording.small("f");
    recording.policy("f", Map.of("execution", "CONFIRMED"));
    recording.send("f", new Change.JobSet("big", null, null, true, null, null, null));
    recording.load("f", "big", 8);
    recording.send("f", new Change.MoveCompleted("f-1", "small"));
    recording.send("f", new Change.JobRemoved("small"));
    String export = export(recording.items(), "export.avro");

    assertThat(run("audit", export, "--job", "small").out())
        .containsSubsequence(
            "f  reported on a",
            "2026-03-03T08:00:00.200Z  f  plan f-1 moves it from a to ",
            "LoadChanged of big to load 8",
            "journal offset 9",
            "a had load 11 of 10",
            "load 3",
            "proved minimal (lower bound 1)",
            "recomputed",
            "reported completed",
            "removed",
            "The record agrees");
    assertThat(run("audit", export, "--job", "smal"))
        .extracting(Result::status, r -> r.err().strip())
        .containsExactly(2, "minmove: the record has no job 'smal'");
  }

  @Test
  void auditsOneFleetAlone() throws IOException {
    String export = export(Scenario.record(6, 5, 4), "export.avro");

    assertThat(run("audit", export, "--fleet", "shadow").out())
        .contains("of 1 fleet.")
        .doesNotContain("assumed");
    assertThat(run("audit", export, "--fleet", "nobody").status()).isEqualTo(2);
    assertThat(run("audit", export, "--bootstrap-servers", "127.0.0.1:1").err())
        .contains("not both");
  }

  @Test
  void keepsIdsAsTextInTheReportAndOnTheTerminal() throws IOException {
    String fleet = "<script>'{}\"&";
    String job = "<img src=x>\u202E";
    Recording recording = Recording.small(fleet);
    recording.send(fleet, new Change.ServerSet("</svg>", Resources.of("<u>", 1), null, null));
    recording.job(fleet, job, null, Resources.of("<u>", 1));
    Path page = folder.resolve("report.html");
    Result result =
        run(
            "audit",
            export(recording.items(), "<i>.avro"),
            "--job",
            job,
            "--report",
            page.toString());

    assertThat(result.out()).contains("moves it from nowhere to </svg>");
    assertThat(Files.readString(page))
        .contains(
            "&lt;script&gt;&#39;{}&quot;&amp;",
            "&lt;img src&#x3D;x&gt;\\u202e",
            "&lt;/svg&gt;",
            "&lt;u&gt;",
            "&lt;i&gt;.avro")
        .doesNotContain("<script", "<img", "<u>", "\u202E", "http:", "https:", "url(", "NaN")
        .containsOnlyOnce("</svg>");
  }

  @Test
  void writesAReportWhoseSizeDoesNotFollowTheRecord() throws IOException {
    Recording recording = Recording.small("f");
    for (int hour = 0; hour < 700; hour++) {
      recording.pass(Duration.ofHours(1));
      recording.overload("f");
    }
    List<Item> record = recording.items();
    long plans = record.stream().filter(Records.PLAN).count();
    record.remove(record.size() - 1);
    Path page = folder.resolve("report.html");

    assertThat(run("audit", export(record, "export.avro"), "--report", page.toString()).status())
        .isEqualTo(1);
    assertThat(Files.readString(page))
        .contains(
            "The record differs",
            String.format(Locale.ROOT, "<dt>Plans<dd>%,d", plans - 1),
            "Latest 50 plans",
            "fullest server 110.0%")
        .hasSizeLessThan(100_000);
  }

  @Test
  void drawsARepairedOverloadAsASpikeAndNotAsLastingUntilTheNextEvent() throws IOException {
    Recording recording = Recording.small("f");
    recording.load("f", "big", 8);
    recording.pass(Duration.ofDays(1));
    recording.load("f", "other", 2);
    Path page = folder.resolve("report.html");
    run("audit", export(recording.items(), "export.avro"), "--report", page.toString());

    // The plot starts at x = 48, and an interval is about 3 wide; a greater y is a lower load.
    assertThat(Files.readString(page)).containsPattern("'line peak' d='M48.0 17.5H51.\\dV67.3");
  }

  private static List<Item> onePlan() {
    Recording recording = Recording.small("f");
    recording.load("f", "big", 8);
    recording.load("f", "other", 2);
    return recording.items();
  }

  private static void assertUnreadable(byte[] file) {
    assertThatThrownBy(
            () -> Audit.of(ExportHistory.open(Source.of("file", file, InputOptions.DEFAULT))))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("file");
  }

  private void assertRefused(UnaryOperator<String> edit, String words) throws IOException {
    Result result = auditEdited(edit);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1).contains("export.jsonl", words);
  }

  private Result auditEdited(UnaryOperator<String> edit) throws IOException {
    Path file = Path.of(export(onePlan(), "export.jsonl"));
    Files.writeString(file, edit.apply(Files.readString(file)));
    return run("audit", file.toString());
  }

  private String export(List<Item> items, String name) throws IOException {
    return Records.export(items, folder.resolve(name)).toString();
  }
}
