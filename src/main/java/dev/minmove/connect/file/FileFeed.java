package dev.minmove.connect.file;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.feed.Feed;
import dev.minmove.connect.feed.Observation;
import dev.minmove.connect.settings.Section;
import dev.minmove.format.InputException;
import dev.minmove.format.file.SnapshotFiles;
import dev.minmove.format.platform.GuestSizing;
import dev.minmove.format.text.InputOptions;
import dev.minmove.solver.Problem;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a snapshot or an export whenever it has changed, as observed when it was written. */
public final class FileFeed implements Feed {
  private static final Duration DEFAULT_EVERY = Duration.ofSeconds(1);

  /**
   * The start of a table or of YAML is a valid file too, so one that is being written must wait.
   */
  private static final Duration AT_REST = Duration.ofMillis(500);

  private final List<Path> paths;
  private final Duration every;
  private final InputOptions options;
  private @Nullable FileVersions read;
  private @Nullable Observation observation;
  private String fault = "";

  public FileFeed(Section section) {
    section.allow("path", "every", "loads", "cpuOvercommit");
    paths = section.paths("path");
    every = section.duration("every", DEFAULT_EVERY);
    options =
        InputOptions.DEFAULT.withSizing(
            new GuestSizing(
                Boolean.TRUE.equals(section.optional("loads", GuestSizing::isAllocated)),
                section.optional("cpuOvercommit", GuestSizing::factor)));
  }

  @Override
  public Duration every() {
    return every;
  }

  @Override
  public Observation observe() throws InterruptedException {
    for (FileVersions found = FileVersions.of(paths); !found.equals(read); ) {
      Duration age = Duration.between(found.written(), Instant.now());
      if (age.compareTo(AT_REST) < 0) {
        Thread.sleep((age.isNegative() ? AT_REST : AT_REST.minus(age)).toMillis());
      }
      if (found.equals(FileVersions.of(paths))) {
        read(found);
      }
      found = FileVersions.of(paths);
    }
    if (observation == null) {
      throw new PlatformException(fault);
    }
    return observation;
  }

  private void read(FileVersions versions) {
    List<String> notes = new ArrayList<>();
    Instant time = Collections.min(List.of(versions.written(), Instant.now()));
    observation = null;
    try {
      SnapshotFiles files = new SnapshotFiles(paths, options.withWarnings(notes::add));
      Problem fleet = files.next().problem();
      if (files.hasNext()) {
        throw new InputException("path names more than one fleet; give each a feed of its own");
      }
      observation = new Observation.WholeFleet(fleet, time, notes);
    } catch (InputException e) {
      fault = String.valueOf(e.getMessage());
    }
    read = versions;
  }
}
