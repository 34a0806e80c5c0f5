package dev.minmove.format.file;

import dev.minmove.format.text.InputOptions;
import dev.minmove.solver.Problem;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The snapshots that the paths of a command line stand for, read one at a time. */
public final class SnapshotFiles {
  /** A snapshot, and the file or files that it came from. */
  public record Named(String name, Problem problem) {}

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
    return new Named(path.toString(), Snapshots.read(path, options));
  }
}
