package dev.minmove.format.avro;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/**
 * The schemas of the topics. Each is {@code avro-schemas/NAME.avsc}, and every version of it that
 * was ever written is {@code avro-schemas/history/NAME.N.json}, numbered from 1.
 */
@SuppressWarnings("ImmutableEnumChecker") // A parsed schema is never changed.
public enum Schemas {
  EVENT("Event"),
  JOURNAL_ENTRY("JournalEntry"),
  PLAN("Plan"),
  NOTICE("Notice");

  private final String title;
  private final Schema schema;
  private final long fingerprint;
  private final Map<Long, Schema> versions = new HashMap<>();

  Schemas(String title) {
    this.title = title;
    schema = requireNonNull(load(title + ".avsc"), title);
    fingerprint = SchemaNormalization.parsingFingerprint64(schema);
    for (Schema version : history(title)) {
      versions.put(SchemaNormalization.parsingFingerprint64(version), version);
    }
    versions.put(fingerprint, schema);
  }

  /** Returns the name of the record, and of its file. */
  public String title() {
    return title;
  }

  /** Returns the version that is written. */
  public Schema schema() {
    return schema;
  }

  /** Returns its CRC-64-AVRO fingerprint. */
  public long fingerprint() {
    return fingerprint;
  }

  /** Returns the version with this fingerprint, or null if there was none. */
  public @Nullable Schema version(long wanted) {
    return wanted == fingerprint ? schema : versions.get(wanted);
  }

  /** Returns the committed versions of the schema with this name, oldest first. */
  public static List<Schema> history(String title) {
    List<Schema> history = new ArrayList<>();
    for (Schema next;
        (next = load("history/" + title + "." + (history.size() + 1) + ".json")) != null; ) {
      history.add(next);
    }
    return history;
  }

  private static @Nullable Schema load(String file) {
    try (InputStream in = Schemas.class.getResourceAsStream("/avro-schemas/" + file)) {
      return in == null ? null : new Schema.Parser().parse(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
