package dev.minmove.kafka.client;

import dev.minmove.format.InputException;
import java.util.List;
import java.util.regex.Pattern;

/** The names of one deployment's topics. */
public record Topics(String prefix) {
  public static final String DEFAULT_PREFIX = "minmove";

  /** Kafka allows 249 characters, and the names of the changelogs need some of them. */
  private static final Pattern LEGAL = Pattern.compile("[a-zA-Z0-9._-]{0,149}[a-zA-Z0-9_-]");

  public Topics {
    if (!LEGAL.matcher(prefix).matches()) {
      throw new InputException(
          "the topic prefix must be 1 to 150 letters, digits, '.', '_' or '-', with no '.' at the"
              + " end: 'minmove' gives the topic 'minmove.events'");
    }
  }

  public String events() {
    return prefix + ".events";
  }

  public String journal() {
    return prefix + ".journal";
  }

  public String plans() {
    return prefix + ".plans";
  }

  public String notices() {
    return prefix + ".notices";
  }

  public String rejected() {
    return prefix + ".rejected";
  }

  /** Each fleet's whole state at intervals, from which an audit can start. It may be missing. */
  public String checkpoints() {
    return prefix + ".checkpoints";
  }

  /** A copy of the group's offsets, for when Kafka has dropped them. It may be missing. */
  public String offsets() {
    return prefix + ".offsets";
  }

  /** The health of feeds and executors, and the moves under way. It is missing without them. */
  public String connections() {
    return prefix + ".connections";
  }

  /** The changelog of the fleets' state. */
  public String fleetsChangelog() {
    return applicationId() + "-fleets-changelog";
  }

  /** The changelog of the entries that wait for their turn. */
  public String waitingChangelog() {
    return applicationId() + "-waiting-changelog";
  }

  /** The daemon's consumer group, which also starts its changelogs' names and transactional ids. */
  public String applicationId() {
    return prefix;
  }

  public List<String> all() {
    return List.of(events(), journal(), plans(), notices(), rejected());
  }
}
