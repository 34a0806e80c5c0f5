package dev.minmove.connect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.connect.feed.Observation.LoadsOnly;
import dev.minmove.connect.health.ConnectionStatus.ConnectionState;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.solver.Resources;
import dev.minmove.testing.Commands;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The feed against a real Prometheus, and from there to a finished move. */
class PrometheusIT {
  private static final String METRICS =
      """
      site_cores{site="blog"} 1
      site_cores{site="shop"} %s
      site_cores{site="wiki"} 3
      odd{team="x",site="a \\"ü\\" & b"} 0.25
      odd{team="x",site="nan"} NaN
      odd{team="x",site="infinite"} +Inf
      odd{team="x",site="negative"} -1
      odd{team="x"} 7
      threads{site="blog",pool="1"} 1
      threads{site="blog",pool="2"} 1
      """;

  private static PrometheusServer prometheus;
  private static ConnectionFolder folder;

  @BeforeAll
  static void start(@TempDir Path directory) {
    prometheus = new PrometheusServer(directory, "250ms", METRICS.formatted(2));
    folder = new ConnectionFolder(directory);
    folder.write("fleet.yaml", ConnectionFolder.OVERLOADED.replaceAll("cpu: [48]", "cpu: 2"));
  }

  @AfterAll
  static void stop() {
    if (prometheus != null) {
      prometheus.close();
    }
  }

  @Test
  void anOverloadedSiteIsMovedByAScriptAndConfirmedWithACleanAudit(@TempDir Path data) {
    folder.script("move-site", "echo \"$MINMOVE_JOB $MINMOVE_FROM $MINMOVE_TO\" >>moves");
    ConnectionFile file =
        folder.connect(
            yaml("site", "cpu: 'sum by (site) (site_cores)'")
                + "executor: {type: command, move: [./move-site]}\n");
    try (ConnectedDaemon daemon = new ConnectedDaemon(data)) {
      try (Connections connections = daemon.start(file)) {
        daemon.awaitStatus("hosting", "prometheus", ConnectionState.OK);
        assertThat(daemon.notices("hosting")).doesNotContain(NoticeType.PLAN_ACTIVE);

        prometheus.expose(METRICS.formatted(9.5));

        daemon.awaitNotice("hosting", NoticeType.PLAN_COMPLETED);
      }
      assertThat(folder.lines("moves")).containsExactly("blog a b");
      assertThat(daemon.notices("hosting"))
          .containsExactly(
              NoticeType.FLEET_CREATED, NoticeType.PLAN_ACTIVE, NoticeType.PLAN_COMPLETED);
      Commands.Result audit = Commands.run(daemon.kafka, "audit");
      assertThat(audit.status()).as(audit.out() + audit.err()).isZero();
      assertThat(audit.out()).contains("hosting");
    }
  }

  @Test
  void leavesOutWhatIsNoLoadAndKeepsNamesAsTheyAre() throws Exception {
    LoadsOnly seen = observe("[team, site]", "cpu: 'odd{team=~\"x|&+%\"}'");

    assertThat(seen.loads())
        .singleElement()
        .satisfies(reading -> assertThat(reading.job()).isEqualTo("x/a \"ü\" & b"))
        .satisfies(reading -> assertThat(reading.load().thousandths("cpu")).isEqualTo(250));
    assertThat(seen.notes()).hasSize(2);
  }

  @Test
  void sendsTheResourcesThatItHasAndFailsForTheOthers() throws Exception {
    LoadsOnly seen = observe("site", "cpu: site_cores, mem: site_bytes");

    assertThat(seen.loads()).contains(new Change.LoadChanged("wiki", Resources.of("cpu", 3)));
    assertThat(seen.faults()).singleElement().asString().startsWith("query mem: it matches no");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nothing_like_it    | matches no series
          site_cores * 0 / 0 | every value is NaN
          sum(site_cores     | parse error
          up                 | no series has the label site
          threads            | put sum by (site) (...) around the query
          site_cores[1m]     | gives a matrix
          1                  | gives a scalar
          """)
  void takesNoUselessAnswerForTheTruth(String query, String cause) {
    assertThatThrownBy(() -> observe("site", "cpu: '" + query + "'"))
        .isInstanceOf(PlatformException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aSnapshotHasTheFilesJobsWithPrometheusLoads() {
    Path file = folder.write("snapshot.yaml", yaml("site", "cpu: 'site_cores{site=\"wiki\"} * 2'"));

    Commands.Result snapshot = Commands.run("connect", file.toString(), "--snapshot");

    assertThat(snapshot.out()).containsPattern("\"wiki\"[^}]*\"cpu\": ?6}");
    assertThat(snapshot.err()).contains("no reading for 2 jobs, such as 'blog'");
  }

  private static LoadsOnly observe(String jobLabel, String queries) throws InterruptedException {
    return (LoadsOnly)
        folder.connect(yaml(jobLabel, queries)).fleets().get(0).feeds().get(1).feed().observe();
  }

  private static String yaml(String jobLabel, String queries) {
    return """
    fleet: hosting
    feeds:
      - {type: file, path: fleet.yaml}
      - {type: prometheus, url: '%s', every: 500ms, jobLabel: %s, queries: {%s}}
    """
        .formatted(prometheus.url(), jobLabel, queries);
  }
}
