package dev.minmove.audit;

import static dev.minmove.testing.Commands.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.OutputJson;
import dev.minmove.testing.Commands.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayCommandTest {
  /** Server a is overloaded from 08:10 to 08:20. The set-up has no times, as people write it. */
  private static final String LOG =
      """
      {"fleet":"f","type":"PolicySet","execution":"ASSUMED","holdFor":"0s","more":true}
      {"fleet":"f","type":"ServerSet","server":"a","capacity":10,"more":true}
      {"fleet":"f","type":"ServerSet","server":"b","capacity":10,"more":true}
      {"fleet":"f","type":"JobSet","job":"x","server":"a","load":5,"pinned":true,"more":true}
      {"fleet":"f","type":"JobSet","job":"y","server":"a","load":3,"more":true}
      {"fleet":"f","time":"2026-03-03T08:00:00Z","type":"LoadsChanged","loads":{"x":5,"y":4}}
      {"fleet":"f","time":"2026-03-03T08:10:00Z","type":"LoadsChanged","loads":{"x":8,"y":4}}
      {"fleet":"f","time":"2026-03-03T08:20:00Z","type":"LoadsChanged","loads":{"x":2,"y":4}}
      {"fleet":"f","time":"2026-03-03T08:40:00Z","type":"LoadsChanged","loads":{"x":2,"y":4}}
      """;

  @TempDir Path folder;
  private String log;

  @BeforeEach
  void writeLog() throws IOException {
    log = write("log.jsonl", LOG);
  }

  @Test
  void printsOnePlanPerLineAndWritesTheNoticesAside() throws IOException {
    Result result = run("replay", log, "--format", "json", "--notices", path("notices"));

    assertThat(result.status()).isZero();
    assertThat(result.err()).isEmpty();
    assertThat(plans(result))
        .singleElement()
        .satisfies(
            plan -> {
              assertThat(plan.time()).isEqualTo("2026-03-03T08:10:00Z");
              assertThat(plan.journalOffset()).isEqualTo(6);
              assertThat(plan.elapsedMillis()).isNull();
            });
    assertThat(lines(Files.readString(folder.resolve("notices"))).map(n -> n.get("type").asText()))
        .startsWith("FLEET_CREATED", "PLAN_ACTIVE")
        .doesNotContain("BATCH_TIMED_OUT", "JOB_SILENT");
  }

  @Test
  void printsPlansAndASummaryAsTables() {
    assertThat(run("replay", log).out())
        .contains("plan f-1", "proved minimal")
        .containsPattern("1 +y +a +b +live")
        .containsPattern("f +9 +1 +1 +1 +0 +0s of 40m");
  }

  @Test
  void comparesTwoPoliciesByMovesAndTimeOverloaded() {
    JsonNode eager = summary(log);
    JsonNode patient = summary(log, "--policy", "holdFor=15m");

    assertThat(List.of(eager.get("moves").asInt(), eager.get("overloadedMillis").asInt()))
        .containsExactly(1, 0);
    assertThat(List.of(patient.get("moves").asInt(), patient.get("overloadedMillis").asInt()))
        .containsExactly(0, 600_000);
  }

  @Test
  void keepsFleetsApartAndGivesTheSamePlansForOneAlone() throws IOException {
    String both = write("both", LOG.replace("\"f\"", "\"g\"").replace("2026", "2027") + LOG);
    List<Plan> all = plans(run("replay", both, "--format", "json"));

    assertThat(all).extracting(Plan::id).containsExactly("g-1", "f-1");
    assertThat(plans(run("replay", both, "--format", "json", "--fleet", "f")))
        .containsExactly(all.get(1));
    assertThat(plans(run("replay", both, "--format", "json", "--until", "2026-12-31T00:00:00Z")))
        .containsExactly(all.get(1));
    assertThat(run("replay", both, "--snapshot", path("s.json")).err()).contains("--fleet 'f'");
    assertThat(folder.resolve("s.json")).doesNotExist();
  }

  @Test
  void stopsAtATimeAndWritesTheFleetAsItWasThen() throws IOException {
    run("replay", log, "--until", "2026-03-03 09:10:00+01:00", "--snapshot", path("s.json"));

    assertThat(Files.readString(folder.resolve("s.json")))
        .contains(
            "\"id\":\"x\",\"load\":{\"load\":8},\"server\":\"a\"",
            "\"id\":\"y\",\"load\":{\"load\":4},\"server\":\"b\"");
    assertThat(run("solve", path("s.json")).out()).contains("nothing needs to move");
  }

  @Test
  void writesTheProblemThatAPlanWasMadeFor() {
    assertThat(
            plans(
                run(
                    "replay",
                    log,
                    "--format",
                    "json",
                    "--until-offset",
                    "6",
                    "--snapshot",
                    path("s.json"))))
        .isEmpty();
    assertThat(run("solve", path("s.json")).out()).containsPattern("1 +y +a +b +live");
  }

  @Test
  void readsACsvLogBesideAStartingSnapshot() throws IOException {
    run("replay", log, "--until-offset", "5", "--snapshot", path("s.json"));
    String csv = write("loads.csv", "time,job,load\n2026-03-03T09:00:00Z,x,9\n");

    assertThat(summary(csv, "--start", path("s.json")).get("moves").asInt()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"export.avro", "export.jsonl"})
  void replaysAnExportToItsOwnPlans(String name) throws IOException {
    List<Item> record = Scenario.record(5, 6, 20);
    String export = Records.export(record, folder.resolve(name)).toString();

    assertThat(plans(run("replay", export, "--format", "json")))
        .isNotEmpty()
        .isEqualTo(
            record.stream()
                .filter(Records.PLAN)
                .map(item -> ((Item.Planned) item).plan().withElapsedMillis(null))
                .toList());
    assertThat(run("replay", export, "--summary", "--policy", "holdFor=5m").err())
        .contains("execution=ASSUMED");
    assertThat(run("replay", export, "--fleet", "confirmed", "--policy", "execution=ASSUMED").out())
        .contains("plan confirmed-1")
        .doesNotContain("ACKNOWLEDGEMENT_UNEXPECTED");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "type":"LoadChanged","job":"typo","load":1                 | READING_FOR_UNKNOWN_JOB
          "type":"JobSet","job":"typo","server":"a"                  | JOB_WITHOUT_LOAD
          "type":"JobSet","job":"typo","server":"nowhere","load":1   | JOB_ON_UNKNOWN_SERVER
          "type":"JobSet","job":"z","server":"a","load":{"typo":1}   | UNKNOWN_RESOURCE
          """)
  void warnsOfWhatHadNoEffectThoughNoNoticeIsPrinted(String fields, String type)
      throws IOException {
    String file = write("typo", LOG + "{\"fleet\":\"f\"," + fields + "}");

    assertThat(run("replay", file, "--format", "json").err()).contains(type, "typo");
  }

  @Test
  void warnsOfALogThatCannotGiveWhatItsWriterExpects() throws IOException {
    assertThat(run("replay", log, "--policy", "execution=CONFIRMED").err())
        .contains("reports on no move");
    assertThat(run("replay", write("open", LOG.lines().findFirst().orElseThrow())).err())
        .contains("ends in a batch");
  }

  @ParameterizedTest
  @CsvSource({
    "--fleet, nobody, no event of fleet 'nobody'",
    "--until, tuesday, --until",
    "--until-offset, -1, negative",
    "--policy, holdfore=1m, holdFor",
    "--policy, triggerAt=0, triggerAt",
    "--notices, no/such/folder/notices, folder does not exist"
  })
  void refusesABadFlagInOneLine(String flag, String value, String words) {
    Result result = run("replay", log, flag, value);

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1).contains(words);
  }

  @Test
  void overwritesNeitherItsInputNorAnOlderResultWhenItFails() throws IOException {
    assertThat(run("replay", log, "--notices", log).status()).isEqualTo(2);
    assertThat(Path.of(log)).hasContent(LOG);

    String older = write("notices", "older");
    assertThat(run("replay", write("bad", LOG + "{oops"), "--notices", older).err())
        .contains("line 10");
    assertThat(Path.of(older)).hasContent("older");
    assertThat(folder).isDirectoryNotContaining("glob:**.part");
  }

  @Test
  void appliesAllOfALongLogUpToItsFirstFault() throws IOException {
    String ticks = "{\"fleet\":\"g\",\"type\":\"Tick\"}\n".repeat(10_000);
    String timed = LOG.lines().skip(5).findFirst().orElseThrow().replace("\"f\"", "\"g\"") + "\n";
    Result result = run("replay", write("long", timed + ticks + LOG + "{oops"), "--format", "json");

    assertThat(result.out()).hasLineCount(1).contains("\"journalOffset\":10007");
    assertThat(result.err()).contains("line 10011");
  }

  private static JsonNode summary(String... arguments) {
    Result result =
        run(
            Stream.concat(
                    Stream.of("replay", "--summary", "--format", "json"), Stream.of(arguments))
                .toArray(String[]::new));
    return lines(result.out()).findFirst().orElseThrow(() -> new AssertionError(result.err()));
  }

  private static List<Plan> plans(Result result) {
    assertThat(result.status()).as(result.err()).isZero();
    return lines(result.out()).map(OutputJson::plan).toList();
  }

  private static Stream<JsonNode> lines(String text) {
    return text.lines().map(line -> Json.parse(line.getBytes(UTF_8)));
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }
}
