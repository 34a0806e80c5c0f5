package dev.minmove.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.format.Samples;
import dev.minmove.format.file.EventLog;
import dev.minmove.format.json.EventJson;
import dev.minmove.format.json.Json;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.format.wire.JournalCodec;
import dev.minmove.solver.Resources;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Measures how fast events are decoded, journalled and read from logs. The argument is the number
 * of readings in each log, 10 million by default.
 */
public final class FormatBench {
  private static final int JOBS = 1_000;

  private FormatBench() {}

  public static void main(String[] args) throws IOException {
    int readings = args.length > 0 ? Integer.parseInt(args[0]) : 10_000_000;
    Event scrape = scrape();
    Event single =
        new Event(
            "shop",
            scrape.time(),
            null,
            false,
            ((Change.LoadsChanged) scrape.change()).loads().get(0));
    intake("single events, JSON to journal and back", json(single), 1, readings / 10);
    intake("scrapes, JSON to journal and back", json(scrape), JOBS, readings / JOBS / 2);
    intake(
        "scrapes, Avro to journal and back",
        EventCodec.encode(scrape).get(0),
        JOBS,
        readings / JOBS / 2);
    log("JSON Lines log", "", json(scrape), readings / JOBS);
    log("CSV log", "time,job,cpu,mem\n", csv(scrape), readings / JOBS / 2);
  }

  private static Event scrape() {
    Random random = new Random(1);
    List<Change.LoadChanged> loads = new ArrayList<>();
    for (int i = 0; i < JOBS; i++) {
      loads.add(
          new Change.LoadChanged(
              "site-" + i,
              Samples.amounts("cpu", random.nextInt(8000), "mem", 1000L * random.nextInt(8000))));
    }
    return new Event("shop", Samples.TIME, null, false, new Change.LoadsChanged(loads));
  }

  private static byte[] json(Event event) {
    return Json.bytes(out -> EventJson.write(out, event));
  }

  /** Returns the scrape twice, at two times, so that copies of the result do not run together. */
  private static byte[] csv(Event scrape) {
    StringBuilder rows = new StringBuilder();
    for (Instant time : List.of(Samples.TIME, Samples.TIME.plusSeconds(1))) {
      for (Change.LoadChanged each : ((Change.LoadsChanged) scrape.change()).loads()) {
        rows.append(
            time
                + ","
                + each.job()
                + ","
                + Resources.format(each.load().thousandths(0))
                + ","
                + Resources.format(each.load().thousandths(1))
                + "\n");
      }
    }
    return rows.toString().getBytes(UTF_8);
  }

  private static void intake(String name, byte[] record, int readingsEach, int records) {
    EventCodec events = new EventCodec(null);
    JournalCodec journal = new JournalCodec();
    long start = 0;
    // The first third of the rounds warms the compiler up.
    for (int i = -records / 2; i < records; i++) {
      start = i == 0 ? System.nanoTime() : start;
      JournalEntry entry =
          new JournalEntry(
              events.decode(record), Samples.TIME, JournalEntry.Origin.PRODUCER, false);
      requireNonNull(journal.decode(journal.encode(entry).get(0)));
    }
    report(name, (long) records * readingsEach, start);
  }

  private static void log(String name, String header, byte[] block, int copies) throws IOException {
    Path file = Files.createTempFile("minmove-bench", ".log");
    try {
      try (OutputStream out = Files.newOutputStream(file)) {
        out.write(header.getBytes(UTF_8));
        for (int i = 0; i < copies; i++) {
          out.write(block);
        }
      }
      long start = System.nanoTime();
      long readings = 0;
      try (EventLog log = EventLog.open(Source.of(file, InputOptions.DEFAULT), null, null)) {
        for (Event event; (event = log.next()) != null; ) {
          readings += ((Change.LoadsChanged) event.change()).loads().size();
        }
      }
      report(name, readings, start);
    } finally {
      Files.delete(file);
    }
  }

  private static void report(String name, long readings, long startNanos) {
    double seconds = (System.nanoTime() - startNanos) / 1e9;
    System.out.printf(
        Locale.ROOT,
        "%-42s %,11d readings in %5.2f s: %,10.0f a second%n",
        name,
        readings,
        seconds,
        readings / seconds);
  }
}
