package dev.minmove.web;

import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;

/** Small fleets with rules, for the tests of the API and of the dashboard. */
final class RuleSamples {
  /**
   * Server a has 12 usable of its 10, and carries 13. Job 101 is pinned, and job 102 can go only to
   * b: c has a taint, and d is full.
   */
  static final String NAMED =
      """
      {"servers": [
         {"id": "a", "name": "alpha", "capacity": {"cpu": 10}, "reserved": {"cpu": 2}, "overcommit": {"cpu": 1.5}},
         {"id": "b", "name": "beta", "capacity": {"cpu": 10}},
         {"id": "c", "capacity": {"cpu": 10}, "taints": ["gpu"]},
         {"id": "d", "capacity": {"cpu": 10}}],
       "jobs": [
         {"id": "101", "name": "billing", "load": {"cpu": 8}, "server": "a", "pinned": true},
         {"id": "102", "name": "wiki", "load": {"cpu": 5}, "server": "a", "migration": "LIVE", "priority": 7},
         {"id": "ns/103", "load": {"cpu": 9}, "server": "d"}]}
      """;

  /** Both servers stand in one rack, so the soft group db cannot be kept. Group app is kept. */
  static final String ONE_RACK =
      """
      {"servers": [{"id": "a", "capacity": 10, "labels": {"rack": "r1"}},
                   {"id": "b", "capacity": 10, "labels": {"rack": "r1"}}],
       "groups": [{"id": "app", "maxPer": {"server": 1}, "maxMoving": 1},
                  {"id": "db", "maxPer": {"rack": 1}, "soft": true}],
       "jobs": [{"id": "db-1", "load": 1, "server": "a", "groups": ["db"]},
                {"id": "db-2", "load": 1, "server": "b", "groups": ["db"]},
                {"id": "app-1", "load": 1, "server": "a", "groups": ["app"]},
                {"id": "app-2", "load": 1, "server": "b", "groups": ["app"]}]}
      """;

  /** Healthy, but only server large can hold its job. */
  static final String ONE_LARGE_SERVER =
      """
      {"servers": [{"id": "large", "capacity": 20}, {"id": "small", "capacity": 10}],
       "jobs": [{"id": "x", "load": 12, "server": "large"}, {"id": "y", "load": 3, "server": "small"}]}
      """;

  /** A load of 21 on two servers of 10: one move helps, and none repairs. */
  static final String OVERFULL =
      """
      {"servers": [{"id": "a", "capacity": 10}, {"id": "b", "capacity": 10}],
       "jobs": [{"id": "x", "load": 7, "server": "a"}, {"id": "y", "load": 7, "server": "a"},
                {"id": "z", "load": 7, "server": "a"}]}
      """;

  static final String WITHOUT_CAPACITY =
      """
      {"type": "ServerSet", "server": "known", "capacity": 10, "more": true}
      {"type": "ServerSet", "server": "new", "more": true}
      {"type": "JobSet", "job": "x", "server": "new", "load": 4}
      """;

  private RuleSamples() {}

  static String policy(String fields) {
    return "{\"type\": \"PolicySet\", " + fields + "}";
  }

  /** Quiet hours from an hour ago to an hour from now. */
  static String quietNow() {
    LocalTime now = LocalTime.now(ZoneOffset.UTC).truncatedTo(ChronoUnit.MINUTES);
    return policy(
        "\"quietHours\": [{\"from\": \"%s\", \"to\": \"%s\", \"zone\": \"UTC\"}]"
            .formatted(now.minusHours(1), now.plusHours(1)));
  }
}
