package dev.minmove.cli;

import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.OutputJson;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.format.table.Tables;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prints what a daemon has published. */
@Command(
    name = "plans",
    sortOptions = false,
    abbreviateSynopsis = true,
    header = "Prints the plans that a daemon has published.",
    description =
        "Each fleet's plans come oldest first, whatever their encoding on the topic. Only a"
            + " fleet's newest plan is to be followed.")
final class PlansCommand implements Callable<Integer> {
  private static final Duration FOLLOW_POLL = Duration.ofSeconds(1);

  /** How the plans are printed. */
  enum PlanPrintFormat {
    TABLE,
    JSON
  }

  @Spec private CommandSpec spec;

  @Option(names = "--follow", description = "Go on printing new ones, until Ctrl-C.")
  private boolean follow;

  @Option(names = "--fleet", paramLabel = "ID", description = "Only those of this fleet.")
  private @Nullable String fleet;

  @Option(
      names = "--notices",
      description = "Print the notices instead: each plan's fate, advice and warnings.")
  private boolean notices;

  @Option(
      names = "--format",
      paramLabel = "table|json",
      description = "json is one to a line. Default: table.")
  private PlanPrintFormat format = PlanPrintFormat.TABLE;

  @Mixin private KafkaOptions kafka;
  @Mixin private RegistryOptions registryOptions;

  /** The parts of a large plan follow one another only within their partition. */
  private final Map<Integer, OutputDecoder> decoders = new HashMap<>();

  private boolean printedAny;
  private int status = ExitStatus.SUCCESS;

  @Override
  public Integer call() {
    KafkaSettings settings = kafka.settings();
    SchemaRegistry registry = registryOptions.registry();
    String topic = notices ? settings.topics().notices() : settings.topics().plans();
    PrintWriter out = spec.commandLine().getOut();
    Cluster.check(settings, topic);
    try (TopicReader reader = TopicReader.open(settings, topic)) {
      // checkError flushes, and tells when a pipe's reader has gone.
      for (ConsumerRecord<byte[], byte[]> record = reader.next();
          record != null && !out.checkError();
          record = reader.next()) {
        print(record, registry);
      }
      if (!printedAny && format == PlanPrintFormat.TABLE) {
        warn(
            (notices ? "no notices" : "no plans")
                + (fleet == null ? "" : " for fleet " + Text.quote(fleet))
                + " yet");
      }
      while (follow && !out.checkError()) {
        reader.poll(FOLLOW_POLL).forEach(record -> print(record, registry));
      }
    }
    return status;
  }

  private void print(ConsumerRecord<byte[], byte[]> record, @Nullable SchemaRegistry registry) {
    if (fleet != null && !Arrays.equals(record.key(), fleet.getBytes(StandardCharsets.UTF_8))) {
      return;
    }
    OutputDecoder decoder =
        decoders.computeIfAbsent(record.partition(), partition -> new OutputDecoder(registry));
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    try {
      Optional<String> text =
          notices ? decoder.notice(value).map(this::text) : decoder.plan(value).map(this::text);
      text.ifPresent(spec.commandLine().getOut()::print);
      printedAny |= text.isPresent();
    } catch (InputException e) {
      // One stray record must not hide every plan after it.
      warn(
          "skipping offset %s of %s-%s: %s"
              .formatted(record.offset(), record.topic(), record.partition(), e.getMessage()));
      status = ExitStatus.BAD_INPUT;
    }
  }

  private String text(Plan plan) {
    return format == PlanPrintFormat.JSON
        ? Json.text(json -> OutputJson.write(json, plan)) + "\n"
        : Tables.plan(plan) + "\n";
  }

  private String text(Notice notice) {
    return format == PlanPrintFormat.JSON
        ? Json.text(json -> OutputJson.write(json, notice)) + "\n"
        : Tables.notice(notice);
  }

  private void warn(String message) {
    spec.commandLine().getErr().println("minmove: " + Text.printable(message));
  }
}
