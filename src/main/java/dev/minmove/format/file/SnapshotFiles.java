package dev.minmove.format.file;

import dev.minmove.format.InputException;
import dev.minmove.format.avro.Container;
import dev.minmove.format.csv.SnapshotCsv;
import dev.minmove.format.draft.ResourceSelection;
import dev.minmove.format.json.JsonInput;
import dev.minmove.format.json.SnapshotJson;
import dev.minmove.format.json.Yaml;
import dev.minmove.format.platform.PlatformExports;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.LimitedReader;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.InputLimits;
import dev.minmove.solver.Problem;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The snapshots that the paths of a command line stand for, read one at a time. A CSV file with one
 * table finds the other in the next path or, if it is the last, beside itself under the same name
 * with "servers" and "jobs" exchanged. A folder stands for its servers.csv and jobs.csv.
 */
public final class SnapshotFiles {
  /**
   * A snapshot, and the file or files that it came from.
   *
   * @param columns of a table, those that were taken as resources; otherwise none
   */
  public record Named(String name, Problem problem, List<String> columns) {
    Named(String name, Problem problem) {
      this(name, problem, List.of());
    }
  }

  private final Deque<Path> paths;
  private final InputOptions options;

  public SnapshotFiles(List<Path> paths, InputOptions options) {
    this.paths = new ArrayDeque<>(paths);
    this.options = options;
  }

  public boolean hasNext() {
    return !paths.isEmpty();
  }

  public Named next() {
    Path path = paths.removeFirst();
    if (Files.isDirectory(path)) {
      return new Named(path.toString(), Snapshots.read(serversTable(path), options));
    }
    try (Source source = Source.of(path, options)) {
      return read(source);
    }
  }

  Named read(Source source) {
    try {
      return readWhole(source);
    } catch (OutOfMemoryError e) {
      throw InputException.tooLarge(e).at(source.name(), 0, null);
    }
  }

  private Named readWhole(Source source) {
    if (PlatformExports.isOne(source)) {
      PlatformExports export = PlatformExports.read(source, paths);
      return new Named(
          export.name(), new ResourceSelection(options.resources()).apply(export.problem()));
    }
    if (Container.isOne(source) || Syntax.startsEvent(source)) {
      throw new InputException(
              "starts like a log of events, not a snapshot of servers and jobs; see minmove replay")
          .at(source.name(), 0, null);
    }
    return switch (Syntax.of(source)) {
      case JSON -> {
        Reader text = new LimitedReader(source.text(), InputLimits.MAX_SNAPSHOT, "characters");
        yield new Named(
            source.name(),
            SnapshotJson.read(JsonInput.of(text, source.name(), source.amountWarnings()), options));
      }
      case YAML -> new Named(source.name(), SnapshotJson.read(Yaml.open(source), options));
      case CSV -> tables(source);
    };
  }

  private Named tables(Source first) {
    SnapshotCsv tables = new SnapshotCsv(options);
    tables.add(first);
    String missing = tables.missing();
    if (missing == null) {
      return build(first.name(), tables, first.path());
    }
    Path other = paths.isEmpty() ? sibling(first.path(), missing) : paths.removeFirst();
    if (other == null) {
      throw new InputException(
              "has no "
                  + missing
                  + " table; put it below the other, or in "
                  + missing
                  + ".csv beside "
                  + (missing.equals("jobs") ? "servers" : "jobs")
                  + ".csv, or give solve both files")
          .at(first.name(), 0, null);
    }
    try (Source second = Source.of(other, options)) {
      if (Syntax.of(second) != Syntax.CSV) {
        throw new InputException(
                "is empty or not CSV, but stands for the " + missing + " table of " + first.name())
            .at(second.name(), 0, null);
      }
      tables.add(second);
      return build(first.name() + " + " + second.name(), tables, first.path());
    }
  }

  /** Jobs that name groups find a missing table of them beside the first file. */
  private Named build(String name, SnapshotCsv tables, @Nullable Path first) {
    Path groups = tables.lacksGroups() ? sibling(first, "groups") : null;
    if (groups != null) {
      try (Source third = Source.of(groups, options)) {
        tables.add(third);
      }
    }
    return new Named(name, tables.build(name), tables.resourceColumns());
  }

  private static @Nullable Path sibling(@Nullable Path path, String wanted) {
    if (path == null) {
      return null;
    }
    String name = path.getFileName().toString();
    String other = name.replaceFirst("(?i)(?!" + wanted + ")(servers|jobs)", wanted);
    return other.equals(name) ? null : find(path.resolveSibling(""), Pattern.quote(other));
  }

  private static Path serversTable(Path folder) {
    Path table = find(folder, "(servers|RVTools_tabvHost)\\.[ct]sv(\\.gz)?");
    if (table == null) {
      throw new InputException(
              "is a folder without servers.csv and jobs.csv; name the snapshots in it")
          .at(folder.toString(), 0, null);
    }
    return table;
  }

  private static @Nullable Path find(Path folder, String name) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.getFileName().toString().matches("(?i)" + name))
          .sorted()
          .findFirst()
          .orElse(null);
    } catch (IOException e) {
      throw new InputException("cannot be listed", e).at(folder.toString(), 0, null);
    }
  }
}
