package dev.minmove.format.platform;

import dev.minmove.format.Text;
import dev.minmove.solver.Problem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts what a mapping does not take as it is, in one line for each reason: "pinned 2 guests with
 * a lock: 101, 105". A reason must read well after both "1 guest" and "2 guests".
 */
public final class ConversionNotes {
  private static final int MAX_NAMES = 3;

  private record Topic(String verb, String noun, String reason) {}

  private static final class Tally {
    private final List<String> names = new ArrayList<>();
    private int count;
  }

  private final Map<Topic, Tally> tallies = new LinkedHashMap<>();
  private final List<String> remarks = new ArrayList<>();

  public void leftOut(String noun, String reason, String name) {
    count("left out", noun, reason, name);
  }

  public void pinned(String noun, String reason, String name) {
    count("pinned", noun, reason, name);
  }

  /** Notes that something else was done to a server or a job. */
  public void count(String verb, String noun, String reason, String name) {
    Tally tally = tallies.computeIfAbsent(new Topic(verb, noun, reason), topic -> new Tally());
    if (tally.count++ < MAX_NAMES) {
      tally.names.add(name);
    }
  }

  /** Notes something about the whole fleet. */
  public void remark(String line) {
    remarks.add(line);
  }

  /** Returns the problem with the notes so far. */
  public Conversion attachTo(Problem problem) {
    List<String> lines = new ArrayList<>();
    tallies.forEach((topic, tally) -> lines.add(line(topic, tally)));
    lines.addAll(remarks);
    return new Conversion(problem, lines.stream().map(Text::printable).toList());
  }

  private static String line(Topic topic, Tally tally) {
    int unnamed = tally.count - tally.names.size();
    return String.join(" ", topic.verb, Text.count(tally.count, topic.noun), topic.reason).strip()
        + ": "
        + String.join(", ", tally.names)
        + (unnamed > 0 ? " and " + unnamed + " more" : "");
  }
}
