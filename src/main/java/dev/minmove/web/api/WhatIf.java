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
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Applies events to a copy of a fleet, and warns where a misspelt id would pass for "no change".
 */
final class WhatIf {
  private final Set<String> servers = new HashSet<>();
  private final Set<String> jobs = new HashSet<>();
  private final Set<String> groups = new HashSet<>();
  private final Consumer<String> warnings;

  private WhatIf(Problem before, Consumer<String> warnings) {
    this.warnings = warnings;
    before.groups().forEach(group -> groups.add(group.id()));
    before.servers().forEach(server -> servers.add(server.id()));
    before.jobs().forEach(job -> jobs.add(job.id()));
  }

  /** As backlog, the events start no search and fire no timer. */
  static void apply(Fleet copy, List<Event> events, Consumer<String> warnings) {
    WhatIf check = new WhatIf(copy.snapshot(), warnings);
    Instant now = Instant.now();
    long offset = copy.summary().journalOffset();
    for (Event event : events) {
      check.names(event.change());
      JournalEntry entry = new JournalEntry(event, now, JournalEntry.Origin.PRODUCER, true);
      for (Notice notice : copy.apply(entry, ++offset, Backstops.NEVER).notices()) {
        if (notice.type() == NoticeType.EVENT_REJECTED
            || notice.type() == NoticeType.EVENT_OUTDATED) {
          warnings.accept(notice.message());
        }
      }
    }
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
      if (set.groups() != null) {
        set.groups().forEach(group -> expect(groups.contains(group), "group", group));
      }
    } else if (change instanceof Change.GroupSet set) {
      groups.add(set.group());
    } else if (change instanceof Change.GroupRemoved removed) {
      expect(groups.remove(removed.group()), "group", removed.group());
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
      warnings.accept("The fleet's snapshot has no " + kind + " " + Text.quote(id) + ".");
    }
  }
}
