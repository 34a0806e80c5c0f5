package dev.minmove.kafka.stream;

import java.util.List;

/** Events as a producer would type them, for a fleet of two servers and three jobs. */
public final class Events {
  private Events() {}

  /** An event with these further fields, in which single quotes stand for double ones. */
  public static String event(String fleet, String type, String fields) {
    return "{'fleet':'%s','type':'%s'%s}"
        .formatted(fleet, type, fields.isEmpty() ? "" : "," + fields)
        .replace('\'', '"');
  }

  /** Servers s1 and s2 hold 10 each. Jobs a and b, of 4 each, are on s1, and c, of 1, on s2. */
  public static List<String> healthyFleet(String fleet, String policy) {
    return List.of(
        event(fleet, "PolicySet", policy),
        event(fleet, "ServerSet", "'server':'s1','capacity':10"),
        event(fleet, "ServerSet", "'server':'s2','capacity':10"),
        event(fleet, "JobSet", "'job':'a','server':'s1','load':4,'pinned':true"),
        event(fleet, "JobSet", "'job':'b','server':'s1','load':4"),
        event(fleet, "JobSet", "'job':'c','server':'s2','load':1,'pinned':true"));
  }

  public static String load(String fleet, String job, int load) {
    return event(fleet, "LoadChanged", "'job':'%s','load':%s".formatted(job, load));
  }

  /** Overloads s1, so that b must move to s2. */
  public static String overload(String fleet) {
    return load(fleet, "a", 8);
  }
}
