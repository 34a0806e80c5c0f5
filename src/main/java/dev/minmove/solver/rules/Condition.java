package dev.minmove.solver.rules;

import dev.minmove.solver.Server;

/** Something that a job asks of a server, whatever else is on it. Equal conditions ask the same. */
public interface Condition {
  boolean metBy(Server server);

  /** Returns what is asked, to follow "a server": "with disk=ssd". */
  String demand();

  /** Returns why a server fails it, to follow the server's name: "lacks disk=ssd, which…". */
  String refusal(Server server, String job);

  /** Returns one word for its kind, by which refusals can be counted. */
  default String rule() {
    return "label";
  }
}
