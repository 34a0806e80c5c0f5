package dev.minmove.audit;

import static dev.minmove.testing.Commands.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.audit.history.Item;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A record that uses what the first release lacked: groups, racks, taints, sources, removal. */
class RulesAuditTest {
  private final Recording recording = new Recording();
  private final List<Item> items;

  @TempDir Path folder;

  /** The replicas are to be in two racks, until one rack is drained and they have to share. */
  RulesAuditTest() {
    recording.checkpointEvery(Duration.ofMinutes(10), null);
    send(
        "'type': 'PolicySet', 'execution': 'ASSUMED', 'survive': 'rack', 'triggerAt': {'cpu': 1.2},"
            + " 'quietHours': [{'from': '01:00', 'to': '02:00', 'zone': 'Europe/Berlin'}]");
    send("'type': 'GroupSet', 'group': 'db', 'maxPer': {'rack': 1}, 'maxMoving': 1, 'soft': true");
    send(server("a", "'labels': {'rack': 'r1'}, 'reserved': {'cpu': 1}"));
    send(server("b", "'labels': {'rack': 'r1'}, 'overcommit': {'cpu': 1.5}"));
    send(server("c", "'labels': {'rack': 'r2'}, 'taints': ['storage']"));
    send(job("db-1", "'groups': ['db'], 'tolerates': ['storage'], 'migration': 'LIVE'"));
    send(job("db-2", "'groups': ['db'], 'tolerates': ['storage'], 'priority': 5"));
    send(job("cache", "'forbids': {'server': ['b']}, 'name': 'The cache'"));
    send("'type': 'ServerSet', 'server': 'c', 'state': 'DRAINING'");
    send("'type': 'JobSet', 'job': 'late', 'server': 'b', 'load': {'cpu': 1}, 'source': 'other'");
    send("'type': 'UnseenRemoved', 'source': 'other', 'since': '" + recording.now() + "'");
    send("'type': 'FleetRemoved'");
    items = recording.items();
  }

  @ParameterizedTest
  @ValueSource(strings = {"rules.avro", "rules.jsonl"})
  void agreesInEitherFormAndFromEveryCheckpoint(String name) throws IOException {
    String file = Records.export(items, folder.resolve(name)).toString();

    assertThat(run("audit", file, "--digest", Records.digest(items), "--job", "late").out())
        .contains("The record agrees", "removed by UnseenRemoved");
    for (Item item : items) {
      if (item instanceof Item.Checkpointed checkpoint) {
        String since = checkpoint.header().time().plusMillis(1).toString();
        assertThat(run("audit", file, "--since", since).out()).contains("The record agrees");
      }
    }
  }

  @Test
  void aPlanCannotHideThatAGroupYielded() {
    int relaxed =
        Records.indexOf(
            items,
            item -> item instanceof Item.Planned it && !it.plan().repair().relaxed().isEmpty());
    Records.edit(items, relaxed, "/plan", plan -> plan.remove("relaxed"));

    assertThat(Records.audit(items).verdict()).contains("differs in relaxed");
  }

  private static String server(String id, String rules) {
    return "'type': 'ServerSet', 'server': '%s', 'capacity': {'cpu': 10}, %s".formatted(id, rules);
  }

  private static String job(String id, String rules) {
    return "'type': 'JobSet', 'job': '%s', 'server': 'a', 'load': {'cpu': 3}, %s"
        .formatted(id, rules);
  }

  private void send(String fields) {
    recording.sendJson("f", fields);
    recording.pass(Duration.ofMinutes(10));
  }
}
