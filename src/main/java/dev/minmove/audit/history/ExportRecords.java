package dev.minmove.audit.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.format.InputException;
import dev.minmove.format.avro.AvroTrees;
import dev.minmove.format.avro.Container;
import dev.minmove.format.json.Json;
import dev.minmove.format.text.LimitedReader;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.InputLimits;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.Decoder;
import org.jspecify.annotations.Nullable;

/** The records of an export file of either form, as trees. */
sealed interface ExportRecords {
  /** Stands for a journal entry that was passed over without being decoded. */
  JsonNode SKIPPED = MissingNode.getInstance();

  /** Returns the next record, or null at the end. */
  @Nullable JsonNode next();

  /** Returns a fault placed at the latest record. */
  InputException place(InputException fault);

  /** Starts to read. Without a sieve, no entry is skipped. */
  static ExportRecords of(Source source, @Nullable EntrySieve sieve) {
    return Container.isOne(source) ? new AvroRecords(source, sieve) : new JsonLines(source, sieve);
  }

  /** The records of an Avro container. */
  final class AvroRecords implements ExportRecords {
    /** The fields that lead to an entry's fleet. */
    private static final Set<String> ON_THE_WAY = Set.of("entry", "event");

    private final Container<JsonNode> container;

    AvroRecords(Source source, @Nullable EntrySieve sieve) {
      container =
          new Container<>(
              source, sieve == null ? AvroTrees::read : (schema, in) -> sift(schema, in, sieve));
    }

    @Override
    public @Nullable JsonNode next() {
      return container.next();
    }

    @Override
    public InputException place(InputException fault) {
      return container.place(fault);
    }

    private static JsonNode sift(Schema schema, Decoder in, EntrySieve sieve) throws IOException {
      ObjectNode record = JsonNodeFactory.instance.objectNode();
      return readInto(record, record, schema, in, sieve) ? record : SKIPPED;
    }

    /** Reads fields until the event's fleet shows that it is not wanted, and skips the rest. */
    private static boolean readInto(
        ObjectNode root, ObjectNode record, Schema schema, Decoder in, EntrySieve sieve)
        throws IOException {
      boolean wanted = true;
      for (Schema.Field field : schema.getFields()) {
        Schema type = field.schema();
        type = type.isUnion() ? type.getTypes().get(in.readIndex()) : type;
        if (!wanted) {
          GenericDatumReader.skip(type, in);
        } else if (type.getType() == Schema.Type.RECORD && ON_THE_WAY.contains(field.name())) {
          wanted = readInto(root, record.putObject(field.name()), type, in, sieve);
        } else if (type.getType() != Schema.Type.NULL) {
          JsonNode value = AvroTrees.read(type, in);
          record.set(field.name(), value);
          wanted =
              !field.name().equals("fleet")
                  || sieve.wants(value.asText(), root.path("journalOffset").asLong());
        }
      }
      return wanted;
    }
  }

  /** The records of JSON Lines. */
  final class JsonLines implements ExportRecords {
    /** How the writer begins an entry. A line that begins otherwise is parsed in full. */
    private static final Pattern ENTRY =
        Pattern.compile(
            "\\{\"journalOffset\":(\\d{1,18}),\"entry\":\\{[^{}]*\"event\":\\{\"fleet\":\"([^\"\\\\]*)\"");

    private final Source source;
    private final @Nullable EntrySieve sieve;
    private final LimitedReader limit;
    private final BufferedReader text;
    private long number;

    JsonLines(Source source, @Nullable EntrySieve sieve) {
      this.source = source;
      this.sieve = sieve;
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
        return line == null ? null : isUnwanted(line) ? SKIPPED : Json.parse(line.getBytes(UTF_8));
      } catch (InputException e) {
        throw place(e);
      } catch (IOException e) {
        throw source.unreadable(e);
      }
    }

    private boolean isUnwanted(String line) {
      Matcher entry = ENTRY.matcher(line);
      return sieve != null
          && entry.lookingAt()
          && !sieve.wants(entry.group(2), Long.parseLong(entry.group(1)));
    }

    @Override
    public InputException place(InputException fault) {
      return new InputException(String.valueOf(fault.getMessage()), fault)
          .at(source.name(), number, null);
    }
  }
}
