package dev.minmove.bench;

import dev.minmove.bench.PeerBench.Score;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Draws the peer benchmark: for each set and solver, the cost of its repairs and its time. */
final class PeerPlot {
  private static final int ROW = 20;
  private static final int COST_X = 250;
  private static final int TIME_X = 560;
  private static final List<String> COLOURS = List.of("#0b6bcb", "#c2571a", "#7a5cb8", "#6b7280");

  private final StringBuilder body = new StringBuilder();
  private int y = 24;

  private PeerPlot() {}

  static String svg(Map<String, List<Score>> results) {
    PeerPlot plot = new PeerPlot();
    plot.text(COST_X, "bold", "Cost of the repairs, as a multiple of minmove's");
    plot.text(TIME_X, "bold", "Median time (logarithmic)");
    double worst =
        results.values().stream()
            .flatMapToDouble(scores -> scores.stream().mapToDouble(s -> s.costOver(scores.get(0))))
            .filter(Double::isFinite)
            .max()
            .orElse(1);
    results.forEach((set, scores) -> plot.drawSet(set, scores, worst));
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 860 %d" font-family="sans-serif" font-size="12">
        <title>minmove beside CP-SAT, Timefold and a greedy baseline</title>
        <rect width="100%%" height="100%%" fill="#fff"/>
        %s</svg>
        """,
        plot.y + ROW,
        plot.body);
  }

  private void drawSet(String set, List<Score> scores, double worst) {
    y += ROW / 2;
    for (int i = 0; i < scores.size(); i++) {
      Score score = scores.get(i);
      y += ROW;
      if (i == 0) {
        text(10, "bold", set);
      }
      text(185, "normal", score.peer());
      double cost = score.costOver(scores.get(0));
      String missing =
          score.repaired() < score.answers().size()
              ? " (" + score.repaired() + " of " + score.answers().size() + ")"
              : "";
      if (Double.isFinite(cost)) {
        bar(COST_X, 210 * cost / worst, i, String.format(Locale.ROOT, "%.2f%s", cost, missing));
        double millis = Figures.median(score.millis());
        bar(TIME_X, 42 * Math.log10(Math.max(1.2, 10 * millis)), i, Figures.millis(millis));
      } else {
        text(COST_X, "normal", "no repair found");
      }
    }
  }

  private void bar(int x, double width, int peer, String label) {
    body.append(
        String.format(
            Locale.ROOT,
            "<rect x=\"%d\" y=\"%d\" width=\"%.0f\" height=\"14\" fill=\"%s\"/>%n",
            x,
            y - 11,
            width,
            COLOURS.get(peer)));
    text(x + (int) width + 6, "normal", label);
  }

  private void text(int x, String weight, String text) {
    String escaped = text.replace("&", "&amp;").replace("<", "&lt;");
    body.append(
        String.format(
            Locale.ROOT,
            "<text x=\"%d\" y=\"%d\" font-weight=\"%s\">%s</text>%n",
            x,
            y,
            weight,
            escaped));
  }
}
