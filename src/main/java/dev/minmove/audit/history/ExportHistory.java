package dev.minmove.audit.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.InputException;
import dev.minmove.format.avro.Container;
import dev.minmove.format.text.Source;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The history in an export file of either form. */
public final class ExportHistory implements History {
  private static final int AVRO_HEAD_BYTES = 4096;
  private static final Pattern AVRO_HEAD =
      Pattern.compile("\"name\": ?\"(dev\\.minmove\\.)?ExportRecord\"");
  private static final Pattern JSON_HEAD =
      Pattern.compile("\\s*\\{\\s*\"" + ExportFrame.HEADER + "\"");

  private final Source source;
  private final Selection selection;
  private final ExportRecords records;
  private final Coverage coverage;
  private final ItemJson items = new ItemJson();
  private ItemCounts found = ItemCounts.NONE;
  private ExportFrame.@Nullable ExportTotals totals;

  private ExportHistory(Source source, Selection selection, @Nullable EntrySieve sieve) {
    this.source = source;
    this.selection = selection;
    this.records = ExportRecords.of(source, sieve);
    this.coverage = decode(nextRecord(), ExportFrame::coverage).narrowedTo(selection, Map.of());
  }

  /** Returns whether a source starts like an export, without using any of it up. */
  public static boolean isOne(Source source) {
    if (Container.isOne(source)) {
      return AVRO_HEAD.matcher(new String(source.peek(AVRO_HEAD_BYTES), ISO_8859_1)).find();
    }
    return JSON_HEAD.matcher(source.head(head -> head.contains(":"))).lookingAt();
  }

  /** Takes over a source, and reads its header. */
  public static History open(Source source) {
    return open(source, null);
  }

  /** Opens one fleet's part of an export, and decodes no entry of another; for null, all of it. */
  public static History open(Source source, @Nullable String fleet) {
    return open(
        source, Selection.ofFleet(fleet), fleet == null ? null : (id, offset) -> id.equals(fleet));
  }

  /** Opens the selection's fleets, at all times. An entry that the sieve refuses may yet come. */
  static History open(Source source, Selection selection, @Nullable EntrySieve sieve) {
    try {
      if (!isOne(source)) {
        throw new InputException(
                "not an export, or its header is lost; 'minmove export' writes one, and 'minmove replay' runs a plain log")
            .at(source.name(), 0, null);
      }
      return new ExportHistory(source, selection, sieve);
    } catch (InputException e) {
      source.close();
      throw e;
    }
  }

  @Override
  public @Nullable Item next() {
    while (totals == null) {
      JsonNode record = nextRecord();
      if (record.equals(ExportRecords.SKIPPED)) {
        found = found.plusEntry();
      } else if (record.hasNonNull(ExportFrame.END)) {
        end(record);
      } else {
        Item item = decode(record, items::read).orElse(null);
        found = item == null ? found : found.plus(item);
        if (item instanceof Item.Placed placed
            ? selection.includes(placed.fleet())
            : item != null) {
          return item;
        }
      }
    }
    return null;
  }

  private void end(JsonNode record) {
    totals =
        decode(
            record,
            end -> {
              items.requireNoOpenCheckpoint();
              return ExportFrame.totals(end);
            });
    if (records.next() != null) {
      throw records.place(
          new InputException("more follows the end of the export; give each as a file of its own"));
    }
  }

  @Override
  public Coverage coverage() {
    return coverage;
  }

  @Override
  public double progress() {
    return (double) source.bytesRead() / source.size();
  }

  @Override
  public LeftOut leftOut() {
    return totals == null ? LeftOut.NOTHING : totals.leftOut();
  }

  @Override
  public List<Difference> faults() {
    return totals == null || totals.items().equals(found)
        ? List.of()
        : List.of(
            new Difference(
                null, "the export was written with " + totals.items() + ", but holds " + found));
  }

  @Override
  public void close() {
    source.close();
  }

  private JsonNode nextRecord() {
    JsonNode record = records.next();
    if (record == null) {
      throw new InputException("the export is cut off after " + found + "; export it again")
          .at(source.name(), 0, null);
    }
    return record;
  }

  private <T> T decode(JsonNode record, Function<JsonNode, T> decoder) {
    try {
      return decoder.apply(record);
    } catch (InputException e) {
      throw records.place(e);
    }
  }
}
