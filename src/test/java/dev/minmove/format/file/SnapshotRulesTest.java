package dev.minmove.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.EventCheck;
import dev.minmove.fleet.event.Limits;
import dev.minmove.format.InputException;
import dev.minmove.format.Samples;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.SnapshotJson;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules of servers, jobs and groups, in every format. */
class SnapshotRulesTest {
  private static final Problem FLEET =
      new Problem(
          List.of(
              new Server("h", Resources.of("cpu", 8).and("mem", 64L << 30))
                  .withLabels(Map.of("rack", "r1"))
                  .withReserved(Resources.of("cpu", 1).and("mem", 4L << 30))
                  .withOvercommit(Resources.ofThousandths(Map.of("cpu", 2_500L)))
                  .withTaints(List.of("gpu=true:NoSchedule", "old"))
                  .withName("Host one")),
          List.of(
              new Job("a", Resources.of("cpu", 2), "h")
                  .withTolerates(List.of("old"))
                  .withRequiresAny(Map.of("rack", List.of("r1", "r2"), "zone", List.of("a")))
                  .withForbids(Map.of("server", List.of("x", "y")))
                  .withMigration(Migration.LIVE)
                  .withPriority(-5)
                  .withGroups(List.of("db", "pair"))
                  .withName("Orders"),
              new Job("b", Resources.of("cpu", 1), null)),
          List.of(
              new Group("db", Map.of("server", 1, "rack", 2), false, 1, true),
              new Group("pair").withTogether(true)));

  private static final String YAML =
      """
      groups:
        - {id: db, maxPer: {server: 1, rack: 2}, maxMoving: 1, soft: true}
        - {id: pair, together: true}
      servers:
        - {id: h, name: Host one, capacity: {cpu: 8, mem: 64 GiB}, labels: {rack: r1},
           reserved: {cpu: 1, mem: 4Gi}, overcommit: {cpu: 2.5}, taints: [old, "gpu=true:NoSchedule"]}
      jobs:
        - {id: a, name: Orders, server: h, load: {cpu: 2}, tolerates: old, migration: live, priority: -5,
           requiresAny: {rack: [r2, r1], zone: a}, forbids: {server: [x, y]}, groups: [db, pair]}
        - {id: b, load: {cpu: 1}, migration: any}
      """;

  private static final String SERVERS =
      """
      id,name,cpu,mem (GiB),rack,reserved,overcommit.cpu,taints
      h,Host one,8,64,r1,cpu=1 mem=4,2.5,old gpu=true:NoSchedule
      """;

  private static final String JOBS =
      """
      id,name,server,cpu,tolerates,requiresAny,forbids.server,migration,priority,groups
      a,Orders,h,2,old,rack=r1|r2 zone=a,x y,LIVE,-5,"db, pair"
      b,,,1,,,,,,
      """;

  private static final String GROUPS =
      """
      group,maxPer,together,maxMoving,soft
      db,server=1 rack=2,,1,yes
      pair,,yes,,
      """;

  private static Problem read(String text) {
    return Snapshots.read(Source.of("f", text.getBytes(UTF_8), InputOptions.DEFAULT));
  }

  static List<String> texts() {
    return List.of(
        YAML,
        SERVERS + JOBS + GROUPS,
        GROUPS + JOBS + SERVERS,
        Json.text(out -> SnapshotJson.write(out, FLEET)));
  }

  @ParameterizedTest
  @MethodSource("texts")
  void everyFormatGivesTheSameRules(String text) {
    assertThat(read(text)).isEqualTo(FLEET);
  }

  @Test
  void aFolderMayHoldTheGroupsToo(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("servers.csv"), SERVERS);
    Files.writeString(folder.resolve("jobs.csv"), JOBS);
    Files.writeString(folder.resolve("groups.csv"), GROUPS);

    assertThat(Snapshots.read(folder, InputOptions.DEFAULT)).isEqualTo(FLEET);
  }

  @Test
  void theEventOfARecordSetsAndClearsEveryField() {
    Server server = new Server(Samples.SERVER.id(), Samples.LOAD);
    Job job = new Job(Samples.JOB.id(), Samples.LOAD, "web-2");
    Group group = new Group(Samples.SPREAD.id());

    assertThat(Change.ServerSet.of(Samples.SERVER).applyTo(server)).isEqualTo(Samples.SERVER);
    assertThat(Change.ServerSet.of(server).applyTo(Samples.SERVER)).isEqualTo(server);
    assertThat(Change.JobSet.of(Samples.JOB).applyTo(job)).isEqualTo(Samples.JOB);
    assertThat(Change.JobSet.of(job).applyTo(Samples.JOB)).isEqualTo(job);
    assertThat(Change.GroupSet.of(Samples.SPREAD).applyTo(group)).isEqualTo(Samples.SPREAD);
    assertThat(Change.GroupSet.of(group).applyTo(Samples.SPREAD)).isEqualTo(group);
  }

  @Test
  void whatAnEventDoesNotNameKeepsItsValue() {
    Resources cpu = Resources.of("cpu", 1);

    assertThat(new Change.JobSet("db-1", null, cpu, null, null, null, null).applyTo(Samples.JOB))
        .isEqualTo(Samples.JOB.withLoad(Samples.LOAD.updatedBy(cpu)));
    assertThat(new Change.ServerSet("web-1", cpu, null, null).applyTo(Samples.SERVER))
        .isEqualTo(Samples.SERVER.withCapacity(Samples.LOAD.updatedBy(cpu)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
      yaml => [db, pair] => [db, pairs] => line 8, field groups: job 'a' is in unknown group 'pairs'; did you mean 'pair'?
      yaml => rack: 2 => rakc: 2 => line 2, field maxPer: group 'db' counts by label 'rakc', which no server has; did you mean 'rack'?
      yaml => soft: true => together: true => line 2: group db is together and has maxPer.server 1
      yaml => server: 1 => server: 0 => line 2, field groups[0].maxPer.server: '0' is not a whole number from 1
      yaml => maxMoving: 1 => maxMoving: 0 => line 2, field groups[0].maxMoving: '0' is not a whole number from 1
      yaml => id: pair => id: db => line 3, field id: group 'db' is already on line 2
      yaml => {cpu: 2.5} => {cpu: 0} => line 6, field servers[0].overcommit: the factor for 'cpu' is 0
      yaml => {cpu: 2.5} => 2.5 => line 5, field overcommit: server 'h' names resource 'load', which no server lists
      yaml => migration: live => migration: cold => line 8, field jobs[0].migration: unknown migration 'cold'
      csv => pair,,yes => pair,server=1,yes => line 8: group pair is together and has maxPer.server 1
      csv => ,maxMoving, => ,maxMovng, => line 6, field maxMovng: is an unknown column; did you mean 'maxMoving'?
      csv => rack=r1|r2 zone=a => r1 => line 4, field requiresAny: 'r1' names no label
      """)
  void aBadRuleIsRefusedWithItsPlace(String format, String good, String bad, String message) {
    String text = (format.equals("yaml") ? YAML : SERVERS + JOBS + GROUPS).replace(good, bad);
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("f, " + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
      'PolicySet','quietHours':[{'from':'08:00','to':'18:00','zone':'Europe/Berln'}] => unknown time zone 'Europe/Berln'; did you mean 'Europe/Berlin'?
      'PolicySet','quietHours':[{'from':'08:00','to':'18:00'}] => field zone: is missing
      'PolicySet','quietHours':[{'from':'8am','to':'18:00','zone':'UTC'}] => '8am' is not a time of day
      'PolicySet','quietHours':[{'from':'8:00','to':'9:00','zone':'UTC','days':['Funday']}] => 'Funday' is not a day
      'PolicySet','triggerAt':{'cpu':1.5,'mem':80} => triggerAt.mem is 80.0; it must be a fraction from 0.001 to 2.0
      'GroupSet','group':'g','together':true,'maxPer':{'server':1} => could never hold two jobs
      'UnseenRemoved' => field since: is missing
      'ServerSet','server':'s','tolerates':['x'] => field tolerates: is no part of ServerSet
      """)
  void aBadEventIsRefusedWithItsCause(String fields, String message) {
    byte[] event = ("{'fleet':'f','type':" + fields + "}").replace('\'', '"').getBytes(UTF_8);
    assertThatThrownBy(() -> new EventCodec(null).decode(event))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void taintsAndMembersHaveLimits() {
    List<String> taints =
        IntStream.rangeClosed(0, Limits.MAX_TAINTS).mapToObj(i -> "t" + i).toList();
    String members =
        IntStream.rangeClosed(0, Limits.MAX_GROUP_MEMBERS)
            .mapToObj(i -> "j" + i + ",0,g\n")
            .collect(Collectors.joining());

    assertThat(
            EventCheck.findFault(
                Samples.event(Change.ServerSet.of(Samples.SERVER.withTaints(taints)))))
        .contains("taints has 65 entries; the limit is 64");
    assertThatThrownBy(() -> read("id,cpu\nh,1\ngroup,soft\ng,no\njob,cpu,groups\n" + members))
        .hasMessageContaining("limit of 25000 members");
  }
}
