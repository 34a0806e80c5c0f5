package dev.minmove.connect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.connect.feed.FeedSettings;
import dev.minmove.fleet.event.Policy;
import dev.minmove.format.InputException;
import dev.minmove.testing.Commands;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConnectionFileTest {
  private static final String EXAMPLE =
      """
      fleet: hosting
      policy: {holdFor: 2m}
      feeds:
        - {type: file, path: fleet.yaml}
        - type: prometheus
          url: http://127.0.0.1:9090
          every: 30s
          jobLabel: site
          queries:
            cpu: sum by (site) (rate(site_cpu_seconds_total[5m]))
      executor:
        type: command
        move: [./move-site]
      """;
  private static final String FILE_ONLY = "feeds: [{type: file, path: fleet.yaml}]\n";

  private ConnectionFolder folder;

  @BeforeEach
  void writeWhatItNames(@TempDir Path directory) {
    folder = new ConnectionFolder(directory);
    folder.write("fleet.yaml", ConnectionFolder.OVERLOADED);
    folder.script("move-site", "true");
  }

  @Test
  void readsAFleetFromEachDocument() {
    ConnectionFile file = folder.connect(EXAMPLE + "---\nfleet: 007\n" + FILE_ONLY + "---\n");

    FleetConnection hosting = file.fleets().get(0);
    assertThat(file.fleets()).map(FleetConnection::fleet).containsExactly("hosting", "007");
    assertThat(Policy.DEFAULT.with(hosting.policy()).holdFor()).isEqualTo(Duration.ofMinutes(2));
    assertThat(hosting.feeds()).map(FeedSettings::name).containsExactly("file", "prometheus");
    assertThat(hosting.executor().type()).isEqualTo("command");
    assertThat(file.fleets().get(1).executor()).isNull();
  }

  @Test
  void readsAPolicyWithMapsAndLists() {
    String policy =
        "{approval: yes, triggerAt: {cpu: 1.5}, quietHours: [{from: 08:00, to: 18:00, zone: UTC}]}";
    FleetConnection fleet =
        folder.connect(EXAMPLE.replace("{holdFor: 2m}", policy)).fleets().get(0);

    Policy read = Policy.DEFAULT.with(fleet.policy());
    assertThat(read.approval()).isTrue();
    assertThat(read.triggerAt().of("cpu")).isEqualTo(1.5);
    assertThat(read.quietHours().get(0).to()).hasToString("18:00");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          feeds:         | feed:                 | 3  | did you mean 'feeds'?
          executor:      | exector:              | 11 | did you mean 'executor'?
          holdFor: 2m    | holdFro: 2m           | 2  | did you mean 'holdFor'?
          holdFor: 2m    | quietHours: [{dayz: 1}] | 2 | did you mean 'days'?
          holdFor: 2m    | repairTo: 7           | 2  | repairTo
          holdFor: 2m    | execution: ASSUMED    | 2  | leave it out
          type: file     | type: flie            | 4  | did you mean 'file'?
          fleet.yaml     | fleet.yml             | 4  | starts at the connection file
          http://127     | 127                   | 6  | must look like https://host:port
          9090           | 9090/api/v1/query     | 6  | without /api/v1
          every: 30s     | every: 30             | 7  | 30s
          every: 30s     | token: hunter2        | 7  | use tokenFile or tokenEnv
          every: 30s     | tokenEnv: hunter2     | 7  | not set
          every: 30s     | name: file            | 7  | rename one
          jobLabel: site | jobLable: site        | 8  | did you mean 'jobLabel'?
          cpu: sum       | cpu: {a: b} sum       | 10 | single quotes
          type: command  | type: kubernetes      | 12 | use one of command, webhook, proxmox
          [./move-site]  | ./move-site           | 13 | expected a list
          [./move-site]  | [move-site]           | 13 | did you mean './move-site'?
          [./move-site]  | [./move-site --fast]  | 13 | put a comma
          [./move-site]  | [./fleet.yaml]        | 13 | chmod +x
          [./move-site]  | [sh, $MINMOVE_JOB]    | 13 | no shell fills in
          """)
  void refusesAMistakeWithItsLineAndTheLikelyFix(String right, String wrong, int line, String fix) {
    assertThatThrownBy(() -> folder.connect(EXAMPLE.replace(right, wrong)))
        .isInstanceOf(InputException.class)
        .hasMessageMatching(".*connect.yaml, line " + line + "\\b.*" + Pattern.quote(fix) + ".*")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void refusesFilesThatWouldDoNothingOrOneThingTwice() {
    assertThatThrownBy(() -> folder.connect("# nothing yet\n")).hasMessageContaining("is empty");
    assertThatThrownBy(() -> folder.connect("fleet: x\n")).hasMessageContaining("needs 'feeds'");
    assertThatThrownBy(() -> folder.connect("fleet: x\n" + FILE_ONLY + "executor:\n"))
        .hasMessageContaining("line 3, field executor: has no value");
    assertThatThrownBy(() -> folder.connect(EXAMPLE + "---\n" + EXAMPLE))
        .hasMessageContaining("line 15, field fleet: 'hosting' has a document already");
    assertThatThrownBy(() -> folder.connect(ConnectionFolder.OVERLOADED))
        .hasMessageContaining("is a snapshot");
  }

  @Test
  void knowsTheSecretsThatItNames() {
    ConnectionFile file =
        folder.connect(
            "fleet: x\nexecutor: {type: webhook, url: 'http://127.0.0.1:1', secretEnv: KEY}",
            Map.of("KEY", "hunter2\n"));

    assertThat(file.secrets()).containsExactly("hunter2");
  }

  @Test
  void printsASnapshotThatSolveReads() {
    Path file = folder.write("two.yaml", EXAMPLE + "---\nfleet: other\n" + FILE_ONLY);

    Commands.Result undecided = Commands.run("connect", file.toString(), "--snapshot");
    Commands.Result snapshot = Commands.run("connect", "" + file, "--snapshot", "--fleet", "other");

    assertThat(undecided.status()).isEqualTo(2);
    assertThat(undecided.err()).contains("choose one with --fleet");
    assertThat(snapshot.status()).isZero();
    assertThat(Commands.run("solve", folder.write("now.json", snapshot.out()).toString()).out())
        .contains("blog");
  }

  @ParameterizedTest
  @CsvSource({"docs/connections.md", "docs/platforms/prometheus.md"})
  void theManualsExamplesAreAccepted(Path page) throws Exception {
    folder.script("locate-site", "true");
    folder.script("ansible-playbook", "true");
    folder.write("webhook.secret", "hunter2");
    Map<String, String> environment = Map.of("PATH", folder.directory().toString());

    assertThat(
            Pattern.compile("(?s)```yaml\n((?:fleet|executor): ?.*?)```")
                .matcher(Files.readString(page))
                .results()
                .map(example -> example.group(1).replaceFirst("^executor", "fleet: x\nexecutor"))
                .map(example -> folder.connect(example, environment)))
        .isNotEmpty();
  }
}
