package dev.minmove.audit.history;

import dev.minmove.format.InputException;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One export, or several that follow each other, as the history of what was asked for. */
public final class ExportFiles extends ForwardingHistory {
  private final Coverage coverage;
  private final Map<String, FleetStart> laterStarts;
  private final List<RecordDigest> digests;

  private ExportFiles(
      History history,
      Selection selection,
      Map<String, FleetStart> laterStarts,
      List<RecordDigest> digests) {
    super(history);
    this.laterStarts = laterStarts;
    this.digests = digests;
    this.coverage = history.coverage().narrowedTo(selection, laterStarts);
  }

  /** Opens the files. With a {@code since}, it first reads them through for their checkpoints. */
  public static ExportFiles open(List<Path> files, Selection selection) {
    Map<String, FleetStart> starts = laterStarts(files, selection);
    List<RecordDigest> digests = new ArrayList<>();
    History whole =
        join(
            files,
            selection,
            selection.fleet() == null && starts.isEmpty()
                ? null
                : (fleet, offset) ->
                    selection.includes(fleet)
                        && (files.size() > 1
                            || !starts.getOrDefault(fleet, FleetStart.BEGINNING).isAfter(offset)),
            digests);
    return new ExportFiles(whole, selection, starts, digests);
  }

  /** At the end: the digest of each file by itself, if there are several. */
  public List<String> digests() {
    return digests.stream().map(RecordDigest::head).toList();
  }

  @Override
  public @Nullable Item next() {
    Item item = super.next();
    while (item instanceof Item.Placed placed && isTooEarly(placed)) {
      item = super.next();
    }
    return item;
  }

  @Override
  public Coverage coverage() {
    return coverage;
  }

  private boolean isTooEarly(Item.Placed item) {
    FleetStart start = laterStarts.get(item.fleet());
    return start != null && start.isAfter(item.journalOffset()) && !start.isOpenedBy(item);
  }

  private static Map<String, FleetStart> laterStarts(List<Path> files, Selection selection) {
    Map<String, FleetStart> starts = new HashMap<>();
    Instant since = selection.since();
    if (since == null) {
      return starts;
    }
    for (Path file : files) {
      if (file.toString().equals("-") || (Files.exists(file) && !Files.isRegularFile(file))) {
        throw new InputException("--since reads an export twice, so it must be a file, not a pipe");
      }
      try (History history = read(file, selection, (fleet, offset) -> false)) {
        for (Item item = history.next(); item != null; item = history.next()) {
          if (item instanceof Item.Checkpointed checkpoint
              && checkpoint.header().time().isBefore(since)
              && !history
                  .coverage()
                  .startOf(checkpoint.fleet())
                  .isAfter(checkpoint.journalOffset() + 1)) {
            starts.put(checkpoint.fleet(), FleetStart.since(checkpoint.journalOffset()));
          }
        }
      }
    }
    return starts;
  }

  private static History join(
      List<Path> files,
      Selection selection,
      @Nullable EntrySieve sieve,
      List<RecordDigest> digests) {
    if (files.size() == 1) {
      return read(files.get(0), selection, sieve);
    }
    try {
      files.forEach(file -> digests.add(new RecordDigest(read(file, selection, sieve))));
    } catch (InputException e) {
      digests.forEach(History::close);
      throw e;
    }
    return new JoinedExports(files.stream().map(Path::toString).toList(), List.copyOf(digests));
  }

  private static History read(Path file, Selection selection, @Nullable EntrySieve sieve) {
    return ExportHistory.open(Source.of(file, InputOptions.DEFAULT), selection, sieve);
  }
}
