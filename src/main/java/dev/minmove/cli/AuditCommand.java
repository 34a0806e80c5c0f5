package dev.minmove.cli;

import dev.minmove.audit.Audit;
import dev.minmove.audit.AuditResult;
import dev.minmove.audit.Observer;
import dev.minmove.audit.history.ExportReader;
import dev.minmove.audit.history.History;
import dev.minmove.audit.report.HtmlReport;
import dev.minmove.audit.report.JobStory;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.kafka.history.BrokerHistory;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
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
      "Exit status: 0 if the record agrees, 1 if it differs, 2 for bad input."
    })
final class AuditCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "What 'minmove export' wrote; - is standard input. Default: read from Kafka.")
  private @Nullable Path file;

  @Option(names = "--fleet", paramLabel = "ID", description = "Audit this fleet alone.")
  private @Nullable String fleet;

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
    PrintWriter out = spec.commandLine().getOut();
    try (OutputFile page = OutputFile.openIfNamed(reportFile, file)) {
      Progress history = new Progress(open());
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
      AuditResult result =
          Audit.of(history.only(fleet), story == null ? observer : observer.and(story));
      if (fleet != null && result.fleets().isEmpty() && result.agrees()) {
        throw new InputException("the record has no decided event of fleet " + Text.quote(fleet));
      }
      out.print((story != null && story.found() ? "\n" : "") + result);
      out.flush();
      if (page != null) {
        page.print(report.render(sourceName(), result));
        page.commit();
      }
      if (job != null && story != null && !story.found() && result.agrees()) {
        throw new InputException("the record has no job " + Text.quote(job));
      }
      return result.agrees() ? ExitStatus.SUCCESS : ExitStatus.NO;
    }
  }

  private History open() {
    if (file == null) {
      return BrokerHistory.open(kafka.settings(), registry.registry());
    }
    if (spec.commandLine().getParseResult().hasMatchedOption("--bootstrap-servers")) {
      throw new InputException("give a FILE or --bootstrap-servers, not both");
    }
    return ExportReader.open(Source.of(file, InputOptions.DEFAULT));
  }

  private String sourceName() {
    return file == null ? kafka.settings().topics().journal() : String.valueOf(file.getFileName());
  }
}
