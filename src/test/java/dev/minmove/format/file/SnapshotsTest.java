package dev.minmove.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.format.InputException;
import dev.minmove.format.Samples;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.SnapshotJson;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SnapshotsTest {
  private static final Problem SHOP =
      new Problem(
          List.of(
              new Server("web-1", Samples.amounts("cpu", 16_000, "mem", 64_000)),
              new Server(
                  "web-2",
                  Samples.amounts("cpu", 8_500, "mem", 64_000),
                  ServerState.CORDONED,
                  Map.of("php", "8.10", "zone", "a"))),
          List.of(
              new Job(
                  "café",
                  Samples.amounts("cpu", 2_500, "mem", 4_000),
                  "web-2",
                  true,
                  3,
                  "shop",
                  Map.of("php", "8.10")),
              new Job("no", Resources.of("cpu", 1), null)));

  private static final String JSON =
      """
      {"servers": [{"id": "web-1", "capacity": {"cpu": 16, "mem": 64}},
                   {"id": "web-2", "capacity": {"cpu": 8.5, "mem": "64"}, "state": "cordoned",
                    "labels": {"php": 8.10, "zone": "a"}}],
       // A comment.
       "jobs": [{"id": "café", "load": {"cpu": "2500m", "mem": 4}, "server": "web-2", "pinned": true,
                 "moveCost": 3, "antiAffinity": "shop", "requires": {"php": "8.10"}},
                {"id": "no", "load": {"cpu": 1}, "server": null},]}
      """;

  private static final String YAML =
      """
      # The shop.
      servers:
        - id: web-1
          capacity: &large
            cpu: 16
            mem: 64
        - id: web-2
          capacity:
            <<: *large
            cpu: 8.5
          state: Cordoned
          labels: {php: &php 8.10, zone: a}
      jobs:
        - {id: café, load: {cpu: 2500m, mem: 4}, server: web-2, pinned: yes, move_cost: 3,
           anti-affinity: shop, requires: {php: *php}}
        - id: no
          load: {cpu: 1}
          server:
      """;

  private static final String SERVERS =
      """
      id,cpu,mem,state,labels
      web-1,16,64,,
      web-2,8.5,64,CORDONED,php=8.10 zone=a
      """;

  private static final String JOBS =
      """
      id,server,cpu,mem,pinned,moveCost,antiAffinity,requires
      café,web-2,2.5,4,true,3,shop,php=8.10
      no,,1,,,,,
      """;

  private static final String SPREADSHEET =
      """
      sep=;
      Our fleet, as of "Monday";;;;

       Server ; CPU ;Mem;STATE;label.php;label.zone;
      web-1;16;"64";;;;
      ;;;;;;
      web-2 ;8,5;64;cordoned;8.10;a;

      Hosted sites
      Job;Server;MEM;Cpu;Pinned;Move Cost;Anti-Affinity;Requires
      café;web-2;4,0;2,500;YES;3;shop;php=8.10
      no;;;1
      """;

  @TempDir private Path folder;

  private static Problem read(String name, byte[] content) {
    return Snapshots.read(Source.of(name, content, InputOptions.DEFAULT));
  }

  private static Problem read(String text) {
    return read("f", text.getBytes(UTF_8));
  }

  static List<String> texts() {
    return List.of(
        JSON,
        YAML,
        SERVERS + JOBS,
        JOBS + "\n" + SERVERS,
        (SERVERS + JOBS).replace(',', '\t'),
        SPREADSHEET);
  }

  @ParameterizedTest
  @MethodSource("texts")
  void everyFormatAndWayOfSavingGivesTheSameProblem(String text) throws IOException {
    String marked = (char) 0xFEFF + text;
    assertThat(read(text)).isEqualTo(SHOP);
    assertThat(read(text.replace("\n", "\r\n"))).isEqualTo(SHOP);
    assertThat(read(text.replace("\n", "\r"))).isEqualTo(SHOP);
    assertThat(read("f", Samples.gzip(text.getBytes(UTF_8)))).isEqualTo(SHOP);
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
      assertThat(read("f", marked.getBytes(Charset.forName(charset)))).as(charset).isEqualTo(SHOP);
    }
    for (String charset : List.of("UTF-16LE", "UTF-16BE", "windows-1252")) {
      assertThat(read("f", text.getBytes(Charset.forName(charset)))).as(charset).isEqualTo(SHOP);
    }
  }

  @Test
  void aGuessedCodePageIsAnnouncedAndAnotherCanBeNamed() {
    Charset cyrillic = Charset.forName("windows-1251");
    byte[] content = JSON.replace("café", "кафе").getBytes(cyrillic);
    List<String> warnings = new ArrayList<>();

    Snapshots.read(Source.of("f", content, new InputOptions(null, null, warnings::add)));
    Problem named =
        Snapshots.read(Source.of("f", content, new InputOptions(cyrillic, null, warnings::add)));

    assertThat(warnings)
        .singleElement()
        .asString()
        .startsWith("f, line 5: not UTF-8")
        .contains("--encoding");
    assertThat(named.jobs().get(0).id()).isEqualTo("кафе");
  }

  @ParameterizedTest
  @CsvSource({"web-1,1", "no,7"})
  void aFileOfMixedEncodingsIsRefused(String id, int line) {
    byte[] content = JSON.replace('"' + id + '"', "\"~\"").getBytes(UTF_8);
    content[new String(content, StandardCharsets.ISO_8859_1).indexOf('~')] = (byte) 0xE9;
    assertThatThrownBy(() -> read("f", content))
        .hasMessageStartingWith("f, line " + line + ": is not text in UTF-8");
  }

  @Test
  void tablesMayComeInAMarkdownFence() {
    assertThat(read("```csv\n" + SERVERS + "\n" + JOBS + "```\n")).isEqualTo(SHOP);
  }

  @Test
  void twoTablesAreFoundByOrderByNameOrByFolder() throws IOException {
    Path servers = Files.writeString(folder.resolve("servers.csv"), SERVERS);
    Path jobs = Files.writeString(folder.resolve("Jobs.csv"), JOBS);
    Path other = Files.writeString(folder.resolve("sites.txt"), JOBS);
    SnapshotFiles files =
        new SnapshotFiles(
            List.of(servers, other, jobs, servers, folder, jobs), InputOptions.DEFAULT);

    for (int i = 0; i < 4; i++) {
      assertThat(files.next().problem()).isEqualTo(SHOP);
    }
    assertThat(files.hasNext()).isFalse();
    Path json = Files.writeString(folder.resolve("a.json"), JSON);
    assertThatThrownBy(new SnapshotFiles(List.of(servers, json), InputOptions.DEFAULT)::next)
        .hasMessageContaining("stands for the jobs table");
    assertThatThrownBy(() -> Snapshots.read(other, InputOptions.DEFAULT))
        .hasMessageContaining("has no servers table");
  }

  @Test
  void aJobsTableOfNewJobsNeedsNoServerColumn() {
    assertThat(read(SERVERS + "id,cpu\na,1\n").jobs())
        .containsExactly(new Job("a", Resources.of("cpu", 1), null));
  }

  @Test
  void aColumnOfRemarksIsSkippedWithAWarning() {
    byte[] content = (SERVERS + "id,server,cpu,Remarks\na,web-1,1,checked\n").getBytes(UTF_8);
    List<String> warnings = new ArrayList<>();
    Problem problem =
        Snapshots.read(Source.of("f", content, new InputOptions(null, null, warnings::add)));

    assertThat(problem.jobs()).containsExactly(new Job("a", Resources.of("cpu", 1), "web-1"));
    assertThat(warnings).singleElement().asString().startsWith("f, line 4, field Remarks: ");
    assertThatThrownBy(() -> read(SERVERS + "job,cpu,machine\na,1,web-9\n"))
        .hasMessageContaining("field machine");
  }

  @Test
  void theDecimalMarkCanBeGiven() {
    byte[] content = "id;capacity\ns;1.200\njob;load\nj;1,200\n".getBytes(UTF_8);
    Problem problem =
        Snapshots.read(
            Source.of("f", content, new InputOptions(null, DecimalMark.COMMA, warning -> {})));

    assertThat(problem.servers().get(0).capacity()).hasToString("load 1200");
    assertThat(problem.jobs().get(0).load()).hasToString("load 1.2");
    assertThatThrownBy(() -> read("f", content))
        .hasMessageContainingAll("f, line 2, field capacity: '1.200' may have", "--decimal-mark");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      json | "id": "no" | "id": "café" | line 7, field id: job 'café' is already on line 5
      json | "moveCost" | "moveCots" | line 6, field jobs[0].moveCots: unknown field 'moveCots'; did you mean 'moveCost'?
      json | "server": "web-2" | "server": "web2" | line 5, field server: job 'café' is on unknown server 'web2'; did you mean 'web-2'?
      json | {"cpu": 1} | {"cpus": 1} | line 7, field load: job 'no' uses resource 'cpus', which no server lists; did you mean 'cpu'?
      json | "load": {"cpu": 1}, | `` | line 7, field load: is missing from job 'no'
      json | "cordoned" | "cordon" | line 2, field servers[1].state: unknown state 'cordon'; did you mean 'CORDONED'?
      json | 16, | 16 | line 1: not valid JSON
      json | ,]} | ]} {} | line 7: more follows the snapshot
      yaml | cpu: 8.5 | cpu: -8 | line 10, field servers[1].capacity.cpu: '-8' is negative
      yaml | id: no | id: café | line 16, field id: job 'café' is already on line 14
      yaml | *large | *larg | line 9: no anchor '&larg'
      yaml | state: Cordoned | state: a: b | line 11: not valid YAML
      csv | web-2,8.5 | web-1,8.5 | line 3, field id: server 'web-1' is already on line 2
      csv | web-1,16,64,, | web-1,16,5,64,,x | line 2: 'x' in column 6 has no heading
      csv | web-1,16,64,, | web-1,16 | line 2, field mem: the row ends before this column
      csv | web-1,16,64,, | Total,16,64,, | line 2, field id: 'Total' looks like a row of totals
      csv | ,state, | ,stat, | line 3, field stat: 'CORDONED' is not a number
      csv | ,moveCost, | ,moveCots, | line 4, field moveCots: is an unknown column; did you mean 'moveCost'?
      csv | server,cpu,mem | server,cpu,CPU | line 4, field CPU: says the same as an earlier column
      csv | no,,1 | no,, | line 6: every resource is empty
      csv | no,,1 | "no,,1 | line 6: a quote is not closed
      csv | true,3 | maybe,3 | line 5, field pinned: 'maybe' is neither true nor false
      """)
  void aFaultIsNamedWithFileLineFieldAndFix(
      String format, String good, String bad, String message) {
    String text =
        Map.of("json", JSON, "yaml", YAML, "csv", SERVERS + JOBS).get(format).replace(good, bad);
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("f, " + message);
  }

  @Test
  void refusesWhatIsPastALimit() {
    String laughs =
        "x-0: &a0 "
            + "x".repeat(1000)
            + IntStream.range(1, 40)
                .mapToObj(i -> "\nx-" + i + ": &a" + i + " [*a" + (i - 1) + ", *a" + (i - 1) + "]")
                .collect(Collectors.joining());
    assertThatThrownBy(() -> read(laughs)).hasMessageContaining("characters from aliases");
    assertThatThrownBy(() -> read("servers: " + "[".repeat(10_000)))
        .hasMessageContaining("32 levels of nesting");
    assertThatThrownBy(() -> read(SERVERS + "\"" + "x\n".repeat(1 << 20)))
        .hasMessageContaining("line 4: more than the limit");
  }

  @Property(tries = 200, seed = "1")
  void whatIsWrittenIsReadBack(
      @ForAll String text, @ForAll @LongRange(max = Resources.MAX_THOUSANDTHS) long amount) {
    String name = "n" + text;
    Resources amounts = Resources.ofThousandths(Map.of(name, amount));
    Problem problem =
        new Problem(
            List.of(new Server(name, amounts, ServerState.DOWN, Map.of(name, text))),
            List.of(new Job(name, amounts, name, true, 2, name, Map.of(name, text))));
    assertThat(read("f", Json.bytes(out -> SnapshotJson.write(out, problem)))).isEqualTo(problem);
  }

  @Property(tries = 3000, seed = "1")
  void aDamagedFileIsReadOrRefused(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] good = texts().get(random.nextInt(texts().size())).getBytes(UTF_8);
    Samples.assertReadOrRefused(() -> read("f", Samples.damage(good, random)));
  }
}
