package dev.minmove.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.json.Json;
import dev.minmove.testing.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolveCommandTest {
  private static final String OVERLOADED = "id,cpu\ns,10\nt,10\nid,server,cpu\na,s,6\nb,s,6\n";
  private static final String SWAP =
      "id,cpu\ns,10\nt,10\nid,server,cpu\na,s,6\nb,s,5\nc,t,5\nd,t,4\n";
  private static final String TOO_FULL = OVERLOADED + "c,t,6\n";

  @TempDir private Path folder;
  private Commands.Result last;

  private String file(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content).toString();
  }

  private int solve(String... args) {
    last = Commands.run(Stream.concat(Stream.of("solve"), Stream.of(args)).toArray(String[]::new));
    return last.status();
  }

  private List<JsonNode> answers() {
    return last.out().lines().map(line -> Json.parse(line.getBytes(UTF_8))).toList();
  }

  @Test
  void printsATableByDefault() throws IOException {
    assertThat(solve("--time-limit=1m", file("a.csv", OVERLOADED))).isZero();
    assertThat(last.out())
        .contains("a.csv (", "OPTIMAL: 1 move in 1 wave, proved minimal", "s     t   live");
  }

  @Test
  void printsALineOfJsonForEachSnapshotAndAdvisesWhereThereIsNoRepair() throws IOException {
    assertThat(
            solve(
                "--format=json",
                "--work-limit=1000000",
                file("a.csv", TOO_FULL),
                file("b.csv", OVERLOADED)))
        .isEqualTo(1);

    assertThat(answers())
        .extracting(answer -> answer.get("status").asText())
        .containsExactly("INFEASIBLE", "OPTIMAL");
    assertThat(answers().get(0).at("/scaleOut/add/0/count").asInt()).isEqualTo(1);
    assertThat(answers().get(1).fieldNames())
        .toIterable()
        .containsExactly(
            "status", "cost", "lowerBound", "work", "elapsedMillis", "unresolved", "moves");
  }

  @Test
  void liveOnlyForbidsStops() throws IOException {
    String swap = file("a.csv", SWAP);
    assertThat(solve("--work-limit=1000000", swap)).isZero();
    assertThat(last.out()).contains("stop in wave 1");
    assertThat(solve("--work-limit=1000000", "--live-only", swap)).isEqualTo(1);
    assertThat(last.out()).doesNotContain("stop in wave");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--max-moves-per-wave=1", "--max-moves-per-server=1"})
  void concurrencyLimitsShapeTheWaves(String flag) throws IOException {
    assertThat(
            solve(
                "--work-limit=1000000",
                flag,
                file("a.csv", "id,cpu\ns,1\nt,10\nid,server,cpu\na,s,2\nb,s,2\n")))
        .isZero();
    assertThat(last.out()).contains("2 moves in 2 waves");
  }

  @Test
  void advisesScalingInOnRequest() throws IOException {
    assertThat(
            solve(
                "--work-limit=1000000",
                "--format=json",
                "--scale-in",
                file("a.csv", "id,cpu\ns,10\nt,10\nid,server,cpu\na,s,1\nb,s,1\nc,t,1\n")))
        .isZero();
    assertThat(answers().get(0).at("/scaleIn/servers")).hasToString("[\"t\"]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --time-limit=5 | is not a duration
      --algorithm=commitment | did you mean
      --work-limit=-1 | cannot be negative
      --max-moves-per-wave=0 | at least 1
      --headroom=0.5 | goes with --scale-in
      --encoding=klingon | --encoding
      nowhere.json | nowhere.json: no such file
      """)
  void badInputIsAMessageAndStatus2(String argument, String message) throws IOException {
    assertThat(solve(argument, file("a.csv", OVERLOADED))).isEqualTo(2);
    assertThat(last.err()).startsWith("minmove: ").contains(message).doesNotContain("Exception");
    assertThat(last.out()).isEmpty();
  }

  @Test
  void saysWhichColumnsItTookAsResources() throws IOException {
    String fleet =
        file(
            "a.csv",
            "name,cpu,RAM (GiB),uptime\ns,8,8,5\nname,node,cpu,Memory (MiB),uptime\na,s,9,512,9\n");

    assertThat(solve(fleet)).isEqualTo(1);
    assertThat(last.err()).contains("the resources are cpu, Memory (MiB) against RAM (GiB)\n");
    assertThat(solve("--resources=mem", fleet)).isZero();
  }

  @Test
  void tellsWhichLossesTheRepairedFleetSurvives() throws IOException {
    String fleet =
        file("a.csv", "id,cpu,rack\ns,10,1\nt,10,1\nu,10,2\nid,server,cpu\na,s,6\nb,s,6\n");

    assertThat(solve("--survive=server", "--work-limit=1000000", fleet)).isZero();
    assertThat(last.out()).endsWith("Survives the loss of any one server.\n");
    assertThat(solve("--survive=rack", "--work-limit=1000000", "--format=json", fleet)).isZero();
    assertThat(answers().get(0).at("/survival/fails").findValuesAsText("domain"))
        .containsExactly("1");
    assertThat(answers().get(0).at("/survival/undecided").toString()).isEqualTo("[]");
    assertThat(solve("--survive=racks", fleet)).isEqualTo(2);
    assertThat(last.err()).contains("label 'racks', which no server has; did you mean 'rack'?");
  }

  @Test
  void showsNamesAndTheGroupsThatYield() throws IOException {
    String fleet =
        file(
            "a.csv",
            """
        id,cpu
        s,10
        t,10
        vmid,name,server,cpu,groups
        100,web,s,6,pair
        101,web,s,6,pair
        group,together,soft
        pair,yes,yes
        """);

    assertThat(solve("--work-limit=1000000", fleet)).isZero();
    assertThat(last.out())
        .containsPattern("10[01] \\(web\\)")
        .contains("Soft groups that yield: pair");
    assertThat(solve("--work-limit=1000000", "--format=json", fleet)).isZero();
    assertThat(answers().get(0).get("relaxed").toString()).isEqualTo("[\"pair\"]");
    assertThat(solve("--algorithm=commitment-ida", fleet)).isEqualTo(2);
    assertThat(last.err()).doesNotContain("Exception");
  }

  @Test
  void aFileTooLargeForTheHeapGetsOneLine() throws IOException, InterruptedException {
    String jobs =
        IntStream.range(0, 300_000)
            .mapToObj(i -> "job-" + i + ",s,1\n")
            .collect(Collectors.joining());
    String fleet = file("large.csv", "id,cpu\ns,1\nid,server,cpu\n" + jobs);
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx24m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "solve",
                fleet)
            .redirectErrorStream(true)
            .start();

    assertThat(
            new String(process.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .filter(line -> !line.startsWith("Picked up")))
        .singleElement()
        .asString()
        .contains("large.csv: too large for the heap", "-Xmx");
    assertThat(process.waitFor()).isEqualTo(2);
  }
}
