package dev.minmove.format.table;

import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.Text;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import java.util.List;

/** Repairs, plans and notices for a person to read. Each text ends with a line break. */
public final class Tables {
  private static final String INDENT = "  ";

  private Tables() {}

  /** Returns the verdict, the moves by wave, and whatever is left broken. */
  public static String repair(Repair repair) {
    return verdict(repair) + "\n" + details(repair);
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
    StringBuilder text = new StringBuilder();
    if (!repair.moves().isEmpty()) {
      Table moves = new Table("WAVE", "JOB", "FROM", "TO", "HOW");
      repair
          .moves()
          .forEach(move -> moves.row(move.wave(), move.job(), move.from(), move.to(), how(move)));
      text.append(moves.render(INDENT));
    }
    if (!repair.unresolved().isEmpty()) {
      Table broken = new Table("UNRESOLVED", "JOB", "REASON");
      repair.unresolved().forEach(left -> broken.row(left.server(), left.job(), left.reason()));
      text.append(broken.render(INDENT));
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
