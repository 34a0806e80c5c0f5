package dev.minmove.cli;

import dev.minmove.audit.Audit;
import dev.minmove.audit.AuditResult;
import dev.minmove.audit.Observer;
import dev.minmove.audit.history.ExportFiles;
import dev.minmove.audit.history.RecordDigest;
import dev.minmove.audit.history.Selection;
import dev.minmove.audit.history.UntilFilter;
import dev.minmove.audit.report.HtmlReport;
import dev.minmove.audit.report.JobStory;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.kafka.history.BrokerHistory;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Checks a history, from a file or a cluster. */
@Command(
    name = "audit",
    sortOptions = false,
    description = "Recomputes every decision from the journal, and compares it with the record.",
    footer = {
      "",
      "It writes nothing to the cluster, and the daemon may keep running.",
      "Exit status: 0 if the record agrees, 1 if it differs or a fleet cannot be checked at all, 2 for bad input."
    })
final class AuditCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description =
          "What 'minmove export' wrote; - is standard input. Several must follow each other without a gap, the earliest first. Default: read from Kafka.")
  private List<Path> files = new ArrayList<>();

  @Mixin private SelectionOptions part;

  @Option(
      names = "--digest",
      paramLabel = "HEX",
      description =
          "The digest that an earlier export or audit printed; the record differs if it has another. With several files, give that of their joint audit, or repeat it for each.")
  private List<String> digests = new ArrayList<>();

  @Option(
      names = "--job",
      paramLabel = "ID",
      description = "Also tell this job's history: each move, with its event, overload and bound.")
  private @Nullable String job;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description =
          "Also write one self-contained page, with a timeline of load, overloads and plans.")
  private @Nullable Path reportFile;

  @Mixin private KafkaOptions kafka;
  @Mixin private RegistryOptions registry;

  @Override
  public Integer call() {
    Selection selection = part.selection();
    checkArguments(selection);
    PrintWriter out = spec.commandLine().getOut();
    try (OutputFile page = OutputFile.openIfNamed(reportFile, files.toArray(Path[]::new))) {
      ExportFiles exports = files.isEmpty() ? null : ExportFiles.open(files, selection);
      RecordDigest digest =
          new RecordDigest(
              exports == null
                  ? BrokerHistory.open(kafka.settings(), registry.registry(), selection, this::warn)
                  : UntilFilter.of(exports, selection.until()));
      HistoryProgressLine history = new HistoryProgressLine(digest);
      JobStory story =
          job == null
              ? null
              : new JobStory(
                  job,
                  line -> {
                    history.erase();
                    out.println(line);
                  });
      HtmlReport report = new HtmlReport(job);
      Observer observer = page == null ? Observer.NONE : report;
      AuditResult result = Audit.of(history, story == null ? observer : observer.and(story));
      List<String> ofEach =
          exports == null || !isWholeFiles(selection) ? List.of() : exports.digests();
      result = compareDigests(result, digest.head(), ofEach);
      String fleet = selection.fleet();
      if (fleet != null && result.fleets().isEmpty() && result.agrees()) {
        throw new InputException("the record has no decided event of fleet " + Text.quote(fleet));
      }
      out.print((story != null && story.found() ? "\n" : "") + result);
      out.print("Digest: " + digest.head() + "\n");
      for (int i = 0; i < ofEach.size(); i++) {
        out.print("  of " + Text.printable(files.get(i).toString()) + ": " + ofEach.get(i) + "\n");
      }
      out.flush();
      if (page != null) {
        page.print(report.render(sourceName(), result, digest.head()));
        page.commit();
      }
      if (job != null && story != null && !story.found() && result.agrees()) {
        throw new InputException("the record has no job " + Text.quote(job));
      }
      return result.agrees() ? ExitStatus.SUCCESS : ExitStatus.NO;
    }
  }

  private void checkArguments(Selection selection) {
    if (!files.isEmpty()
        && spec.commandLine().getParseResult().hasMatchedOption("--bootstrap-servers")) {
      throw new InputException("give a FILE or --bootstrap-servers, not both");
    } else if (Collections.frequency(files, Path.of("-")) > 1) {
      throw new InputException("standard input can hold only one export");
    }
    for (String digest : digests) {
      if (!digest.strip().matches("\\p{XDigit}{64}")) {
        throw new InputException(
            "--digest: %s is not the 64 hexadecimal digits that export and audit print"
                .formatted(Text.quote(digest)));
      }
    }
    if (digests.size() > 1 && (digests.size() != files.size() || !isWholeFiles(selection))) {
      throw new InputException(
          "give --digest once, or once for each FILE and without --since and --until");
    }
  }

  private static boolean isWholeFiles(Selection selection) {
    return selection.since() == null && selection.until() == null;
  }

  private AuditResult compareDigests(AuditResult audited, String ofAll, List<String> ofEach) {
    AuditResult result = audited;
    for (int i = 0; i < digests.size(); i++) {
      String expected = digests.get(i).strip().toLowerCase(Locale.ROOT);
      String found = digests.size() == 1 ? ofAll : ofEach.get(i);
      if (!found.equals(expected)) {
        result =
            result.withDifference(
                "the digest of %s is %s, not %s: it has been changed, or that digest covers other fleets or times"
                    .formatted(digests.size() == 1 ? "the record" : files.get(i), found, expected));
      }
    }
    return result;
  }

  private void warn(String warning) {
    spec.commandLine().getErr().println("minmove: " + warning);
  }

  private String sourceName() {
    return files.isEmpty()
        ? kafka.settings().topics().journal()
        : files.stream()
            .map(file -> String.valueOf(file.getFileName()))
            .collect(Collectors.joining(", "));
  }
}
