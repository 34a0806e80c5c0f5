package dev.minmove.audit.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.InputException;
import dev.minmove.format.avro.AvroTrees;
import dev.minmove.format.avro.Container;
import dev.minmove.format.json.Json;
import dev.minmove.format.text.LimitedReader;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.InputLimits;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The history in an export file of either form. */
public final class ExportReader implements History {
  private static final int AVRO_HEAD_BYTES = 4096;
  private static final Pattern AVRO_HEAD =
      Pattern.compile("\"name\": ?\"(dev\\.minmove\\.)?ExportRecord\"");
  private static final Pattern JSON_HEAD =
      Pattern.compile("\\s*\\{\\s*\"" + ExportWriter.HEADER + "\"");

  /** The records of a file, as trees. */
  private interface Records {
    @Nullable JsonNode next();

    /** Returns a fault placed at the latest record. */
    InputException place(InputException fault);
  }

  private record End(ItemCounts tally, long undecided) {}

  private final Source source;
  private final Records records;
  private final List<Position> deletedBefore;
  private ItemCounts found = ItemCounts.NONE;
  private @Nullable End end;

  private ExportReader(Source source) {
    this.source = source;
    this.records = Container.isOne(source) ? avro(source) : new Lines(source);
    this.deletedBefore = decode(nextRecord(), ExportReader::header);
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
    try {
      if (!isOne(source)) {
        throw new InputException(
                "not an export, or its header is lost; 'minmove export' writes one, and 'minmove replay' runs a plain log")
            .at(source.name(), 0, null);
      }
      return new ExportReader(source);
    } catch (InputException e) {
      source.close();
      throw e;
    }
  }

  @Override
  public @Nullable Item next() {
    if (end != null) {
      return null;
    }
    JsonNode record = nextRecord();
    if (record.hasNonNull(ExportWriter.END)) {
      end = decode(record.get(ExportWriter.END), ExportReader::end);
      if (records.next() != null) {
        throw records.place(
            new InputException("more follows the end of the export; give one export at a time"));
      }
      return null;
    }
    Item item = decode(record, ItemJson::read);
    found = found.plus(item);
    return item;
  }

  @Override
  public List<Position> deletedBefore() {
    return deletedBefore;
  }

  @Override
  public double progress() {
    return (double) source.bytesRead() / source.size();
  }

  @Override
  public long undecided() {
    return end == null ? 0 : end.undecided();
  }

  @Override
  public Optional<String> miscount() {
    return end == null || end.tally().equals(found)
        ? Optional.empty()
        : Optional.of("the export was written with " + end.tally() + ", but holds " + found);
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

  private static List<Position> header(JsonNode record) {
    JsonNode header = record.path(ExportWriter.HEADER);
    long version = ItemJson.count(header, "version");
    if (version != ExportWriter.VERSION) {
      throw new InputException(
          "this is version %s of the export format, and this minmove reads version %s; use a later minmove"
              .formatted(version, ExportWriter.VERSION));
    }
    return header.path("deletedBefore").valueStream().map(ItemJson::position).toList();
  }

  private static End end(JsonNode end) {
    return new End(
        new ItemCounts(
            ItemJson.count(end, "entries"),
            ItemJson.count(end, "plans"),
            ItemJson.count(end, "notices")),
        ItemJson.count(end, "undecided"));
  }

  private static Records avro(Source source) {
    Container<JsonNode> container = new Container<>(source, AvroTrees::read);
    return new Records() {
      @Override
      public @Nullable JsonNode next() {
        return container.next();
      }

      @Override
      public InputException place(InputException fault) {
        return container.place(fault);
      }
    };
  }

  private static final class Lines implements Records {
    private final Source source;
    private final LimitedReader limit;
    private final BufferedReader text;
    private long number;

    Lines(Source source) {
      this.source = source;
      this.limit = new LimitedReader(source.text(), InputLimits.MAX_RECORD, "characters in a line");
      this.text = new BufferedReader(limit);
    }

    @Override
    public @Nullable JsonNode next() {
      try {
        String line;
        do {
          number++;
          limit.renew();
          line = text.readLine();
        } while (line != null && line.isBlank());
        return line == null ? null : Json.parse(line.getBytes(UTF_8));
      } catch (InputException e) {
        throw place(e);
      } catch (IOException e) {
        throw source.unreadable(e);
      }
    }

    @Override
    public InputException place(InputException fault) {
      return new InputException(String.valueOf(fault.getMessage()), fault)
          .at(source.name(), number, null);
    }
  }
}
