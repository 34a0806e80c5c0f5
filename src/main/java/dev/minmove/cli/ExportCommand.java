package dev.minmove.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.audit.history.ExportWriter;
import dev.minmove.audit.history.History;
import dev.minmove.audit.history.ItemCounts;
import dev.minmove.audit.history.LeftOut;
import dev.minmove.audit.history.RecordDigest;
import dev.minmove.audit.history.Selection;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.kafka.history.BrokerHistory;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Copies a cluster's history to a file. */
@Command(
    name = "export",
    sortOptions = false,
    description =
        "Writes the journal, plans, notices and checkpoints to a file, for 'minmove audit' and 'minmove replay'.",
    footer = {"", "It writes nothing to the cluster, and the daemon may keep running."})
final class ExportCommand implements Callable<Integer> {
  /** The forms of an export. */
  enum ExportFileFormat {
    AVRO,
    JSON
  }

  private static final Path STANDARD_OUTPUT = Path.of("-");

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description =
          "Gzipped if it ends in .gz. Default: -, which is JSON Lines on standard output.")
  private Path file = STANDARD_OUTPUT;

  @Option(
      names = "--format",
      paramLabel = "avro|json",
      description =
          "An Avro container or JSON Lines. Default: json for a FILE named .jsonl, .ndjson or .json, else avro.")
  private @Nullable ExportFileFormat format;

  @Mixin private SelectionOptions part;
  @Mixin private KafkaOptions kafka;
  @Mixin private RegistryOptions registry;

  @Override
  public Integer call() throws IOException {
    boolean toFile = !file.equals(STANDARD_OUTPUT);
    if (!toFile && format == ExportFileFormat.AVRO) {
      throw new InputException("--format avro needs a FILE");
    }
    Selection selection = part.selection();
    PrintWriter err = spec.commandLine().getErr();
    try (OutputFile target = toFile ? OutputFile.open(file) : null;
        RecordDigest digest =
            new RecordDigest(
                BrokerHistory.open(
                    kafka.settings(),
                    registry.registry(),
                    selection,
                    warning -> err.println("minmove: " + warning)))) {
      HistoryProgressLine history = new HistoryProgressLine(digest);
      ItemCounts tally = target == null ? print(history) : write(history, target);
      history.erase();
      String fleet = selection.fleet();
      if (fleet != null && tally.entries() == 0 && tally.checkpoints() == 0) {
        throw new InputException("the journal has no decided event of fleet " + Text.quote(fleet));
      }
      if (target != null) {
        target.commit();
      }
      err.println("Exported " + tally + ".");
      tellWhatIsLacking(history, err);
      err.println("Digest: " + digest.head());
      return ExitStatus.SUCCESS;
    }
  }

  private static void tellWhatIsLacking(History history, PrintWriter err) {
    LeftOut leftOut = history.leftOut();
    if (leftOut.undecided() > 0) {
      err.println(
          "Left out "
              + Text.count(leftOut.undecided(), "event")
              + " that no daemon had decided yet.");
    }
    leftOut.waiting().ifPresent(err::println);
    history
        .coverage()
        .deletedBefore()
        .forEach(start -> err.println("Kafka has deleted everything before " + start + "."));
  }

  private ItemCounts print(History history) throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    ItemCounts tally = ExportWriter.writeJson(history, out);
    if (out.checkError()) {
      throw new InputException("standard output cannot be written, so the export is not whole");
    }
    return tally;
  }

  private ItemCounts write(History history, OutputFile target) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    boolean json =
        format == null
            ? name.matches("(?s).*\\.(jsonl?|ndjson)(\\.gz)?")
            : format == ExportFileFormat.JSON;
    try (OutputStream bytes =
        name.endsWith(".gz") ? new GZIPOutputStream(target.stream()) : target.stream()) {
      if (!json) {
        return ExportWriter.writeAvro(history, bytes);
      }
      try (Writer text = new OutputStreamWriter(bytes, UTF_8)) {
        return ExportWriter.writeJson(history, text);
      }
    } catch (IOException e) {
      throw target.failure(e);
    }
  }
}
