package dev.minmove.format.table;

import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.Text;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Survival;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Repairs, plans and notices for a person to read. Each text ends with a line break. */
public final class Tables {
  private static final String INDENT = "  ";

  private Tables() {}

  /**
   * Returns the verdict, the moves by wave, and whatever is left broken, with the problem's names.
   */
  public static String repair(Repair repair, Problem problem) {
    Map<String, String> jobs = new HashMap<>();
    Map<String, String> servers = new HashMap<>();
    problem.jobs().forEach(job -> note(jobs, job.id(), job.name()));
    problem.servers().forEach(server -> note(servers, server.id(), server.name()));
    return verdict(repair) + "\n" + details(repair, jobs, servers);
  }

  private static void note(Map<String, String> shown, String id, @Nullable String name) {
    if (name != null && !name.equals(id)) {
      shown.put(id, id + " (" + name + ")");
    }
  }

  private static @Nullable String show(Map<String, String> shown, @Nullable String id) {
    return id == null ? null : shown.getOrDefault(id, id);
  }

  /** Returns which losses of one server, or of one value of a label, a fleet would not survive. */
  public static String survival(Survival survival, String label) {
    if (survival.survives()) {
      return line("Survives the loss of any one " + label + ".");
    }
    Table losses = new Table("LOSS OF", "REASON");
    survival.fails().forEach(failure -> losses.row(failure.domain(), failure.reason()));
    survival.undecided().forEach(domain -> losses.row(domain, "undecided within the limit"));
    return line(
            (survival.fails().isEmpty() ? "May" : "Would")
                + " not survive these losses of one "
                + label
                + ":")
        + losses.render(INDENT);
  }

  /** Returns a plan's name and cause above its repair. */
  public static String plan(Plan plan) {
    String supersedes = plan.supersedes() == null ? "" : ", supersedes " + plan.supersedes();
    return line(plan.time() + "  " + plan.fleet() + "  plan " + plan.id() + supersedes)
        + line(INDENT + plan.cause().summary())
        + line(INDENT + verdict(plan.repair()))
        + details(plan.repair());
  }

  /** Returns a notice on one line, and below it the moves that it proposes. */
  public static String notice(Notice notice) {
    return line(
            notice.time() + "  " + notice.fleet() + "  " + notice.type() + "  " + notice.message())
        + (notice.proposal() == null ? "" : details(notice.proposal().repair()));
  }

  /** Returns one line, without a break, on how good a repair is. */
  public static String verdict(Repair repair) {
    List<Move> moves = repair.moves();
    long stops = moves.stream().filter(move -> move.stopWave() != null).count();
    String effort =
        moves.isEmpty()
            ? "no moves"
            : Text.count(moves.size(), "move")
                + " in "
                + Text.count(moves.stream().mapToInt(Move::wave).max().orElse(0), "wave")
                + (stops == 0 ? "" : ", " + Text.count(stops, "stop"))
                + (repair.cost() == moves.size() ? "" : ", cost " + repair.cost());
    return repair.status()
        + ": "
        + switch (repair.status()) {
          case OPTIMAL -> moves.isEmpty() ? "nothing needs to move" : effort + ", proved minimal";
          case FEASIBLE -> effort + "; no repair costs less than " + repair.lowerBound();
          case INFEASIBLE -> "no full repair exists; " + effort;
          case UNKNOWN -> "no full repair found within the limit; " + effort;
        };
  }

  private static String details(Repair repair) {
    return details(repair, Map.of(), Map.of());
  }

  private static String details(
      Repair repair, Map<String, String> jobs, Map<String, String> servers) {
    StringBuilder text = new StringBuilder();
    if (!repair.moves().isEmpty()) {
      Table moves = new Table("WAVE", "JOB", "FROM", "TO", "HOW");
      repair
          .moves()
          .forEach(
              move ->
                  moves.row(
                      move.wave(),
                      show(jobs, move.job()),
                      show(servers, move.from()),
                      show(servers, move.to()),
                      how(move)));
      text.append(moves.render(INDENT));
    }
    if (!repair.unresolved().isEmpty()) {
      Table broken = new Table("UNRESOLVED", "JOB", "REASON");
      repair
          .unresolved()
          .forEach(
              left ->
                  broken.row(show(servers, left.server()), show(jobs, left.job()), left.reason()));
      text.append(broken.render(INDENT));
    }
    if (!repair.relaxed().isEmpty()) {
      text.append(line(INDENT + "Soft groups that yield: " + String.join(", ", repair.relaxed())));
    }
    return text.toString();
  }

  private static String how(Move move) {
    if (move.stopWave() != null) {
      return "stop in wave " + move.stopWave();
    }
    return move.from() == null ? "start" : "live";
  }

  private static String line(String text) {
    return Text.printable(text) + "\n";
  }
}
