package dev.minmove.web.api;

import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.Text;
import dev.minmove.solver.Problem;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Applies events to a copy of a fleet, and warns where a misspelt id would pass for "no change".
 */
final class WhatIf {
  private static final int MOST_WARNINGS = 100;

  private final Set<String> servers = new HashSet<>();
  private final Set<String> jobs = new HashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  private WhatIf(Problem before) {
    before.servers().forEach(server -> servers.add(server.id()));
    before.jobs().forEach(job -> jobs.add(job.id()));
  }

  /** Returns the warnings. As backlog, the events start no search and fire no timer. */
  static List<String> apply(Fleet copy, List<Event> events) {
    WhatIf check = new WhatIf(copy.snapshot());
    Instant now = Instant.now();
    long offset = copy.summary().journalOffset();
    for (Event event : events) {
      check.names(event.change());
      JournalEntry entry = new JournalEntry(event, now, JournalEntry.Origin.PRODUCER, true);
      for (Notice notice : copy.apply(entry, ++offset, Backstops.NEVER).notices()) {
        if (notice.type() == NoticeType.EVENT_REJECTED) {
          check.warn(notice.message());
        }
      }
    }
    return List.copyOf(check.warnings);
  }

  private void names(Change change) {
    if (change instanceof Change.ServerSet set) {
      expect(set.capacity() != null || servers.contains(set.server()), "server", set.server());
      servers.add(set.server());
    } else if (change instanceof Change.ServerRemoved removed) {
      expect(servers.remove(removed.server()), "server", removed.server());
    } else if (change instanceof Change.JobSet set) {
      expect(set.load() != null || jobs.contains(set.job()), "job", set.job());
      jobs.add(set.job());
      if (set.server() != null) {
        expect(servers.contains(set.server()), "server", set.server());
      }
    } else if (change instanceof Change.JobRemoved removed) {
      expect(jobs.remove(removed.job()), "job", removed.job());
    } else if (change instanceof Change.LoadChanged reading) {
      expect(jobs.contains(reading.job()), "job", reading.job());
    } else if (change instanceof Change.LoadsChanged scrape) {
      scrape.loads().forEach(this::names);
    }
  }

  private void expect(boolean known, String kind, String id) {
    if (!known) {
      warn("The fleet's snapshot has no " + kind + " " + Text.quote(id) + ".");
    }
  }

  private void warn(String warning) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.add(warning);
    }
  }
}
