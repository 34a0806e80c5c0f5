package dev.minmove.kafka.daemon.watch;

/**
 * Something that the daemon waits for.
 *
 * @param sentence for an operator; it holds no secret
 * @param routine it is part of every start or rebalance, and worth a word only if it lasts
 */
public record Holdup(String sentence, boolean routine) {
  public static Holdup routine(String sentence) {
    return new Holdup(sentence, true);
  }

  public static Holdup fault(String sentence) {
    return new Holdup(sentence, false);
  }

  /** The same while only its figures change. */
  String kind() {
    return sentence.replaceAll("\\d+", "");
  }
}
