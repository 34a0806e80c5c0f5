package dev.minmove.connect.executor;

/** Where a platform says that a job is. */
public sealed interface Whereabouts {
  /** It is on this server, and not on its way to another. */
  record OnServer(String server) implements Whereabouts {}

  /** It runs nowhere. */
  record Nowhere() implements Whereabouts {}

  /** A move of it is under way, whoever began it. */
  record InTransit() implements Whereabouts {}

  /** This platform has no way to look. */
  record Unseen() implements Whereabouts {}
}
