package dev.minmove.web.report;

import static java.util.Comparator.comparingInt;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.view.ServerView;
import dev.minmove.format.json.FieldWriter;
import dev.minmove.format.json.Json;
import dev.minmove.solver.Job;
import dev.minmove.solver.groups.RuleReport;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Why a job may not move, and where it could go with the other jobs where they are now.
 *
 * @param job as in a snapshot
 * @param stays why it is not moved, or only as a last resort
 * @param broken the rules that it breaks where it is
 */
public record JobFreedom(
    JsonNode job, List<String> stays, List<String> broken, Targets targets, GivenNames names) {
  private static final int MOST_OPEN = 12;
  private static final int MOST_REASONS = 3;

  /** A snapshot passes such a server off as cordoned, which nobody has said of it. */
  private static final List<RuleReport.Refusal> UNKNOWN_CAPACITY =
      List.of(new RuleReport.Refusal("room", "has no known capacity"));

  /**
   * The servers that it was tried on. One that refuses it counts under each rule that does.
   *
   * @param refused the rule that refuses most often comes first
   */
  public record Targets(int servers, OpenServers open, List<Obstacle> refused) {
    Stream<String> mentioned() {
      return Stream.concat(
          open.servers.stream(),
          refused.stream()
              .flatMap(obstacle -> obstacle.reasons.stream())
              .map(ServerReason::server));
    }
  }

  /** How many servers would take it, and the first of them. */
  public record OpenServers(int count, List<String> servers) {}

  /** On how many servers one kind of rule refuses it, and the first reasons. */
  public record Obstacle(String rule, int count, List<ServerReason> reasons) {}

  /** Why one server refuses it, in words that follow the server's id. */
  public record ServerReason(String server, String reason) {}

  static JobFreedom of(
      Job job, RuleReport rules, List<String> restraints, FleetReport fleet, TextSearch search) {
    List<ServerView> others =
        fleet.view().servers().stream()
            .filter(view -> !view.server().id().equals(job.server()))
            .toList();
    Targets targets =
        tryOn(
            job,
            rules,
            search.in(others, view -> view.server().id(), view -> view.server().name()));
    return new JobFreedom(
        Json.tree(
            out -> {
              out.writeStartObject();
              FieldWriter.fields(out, InventoryFields.JOB_FORM, job);
              out.writeEndObject();
            }),
        Stream.concat(rules.whyItStays(job.id()).stream(), restraints.stream()).toList(),
        rules.brokenRules(job.id()),
        targets,
        fleet.names().of(targets.mentioned(), Stream.of()));
  }

  private static Targets tryOn(Job job, RuleReport rules, List<ServerView> servers) {
    List<String> open = new ArrayList<>();
    Map<String, List<ServerReason>> refused = new TreeMap<>();
    for (ServerView view : servers) {
      String server = view.server().id();
      Set<String> kinds = new HashSet<>();
      for (RuleReport.Refusal refusal :
          view.capacityKnown() ? rules.whyNot(job.id(), server) : UNKNOWN_CAPACITY) {
        if (kinds.add(refusal.rule())) {
          refused
              .computeIfAbsent(refusal.rule(), rule -> new ArrayList<>())
              .add(new ServerReason(server, refusal.reason()));
        }
      }
      if (kinds.isEmpty()) {
        open.add(server);
      }
    }
    List<Obstacle> obstacles = new ArrayList<>();
    refused.forEach(
        (rule, reasons) ->
            obstacles.add(
                new Obstacle(rule, reasons.size(), reasons.stream().limit(MOST_REASONS).toList())));
    obstacles.sort(comparingInt(Obstacle::count).reversed());
    return new Targets(
        servers.size(),
        new OpenServers(open.size(), open.stream().limit(MOST_OPEN).toList()),
        obstacles);
  }
}
