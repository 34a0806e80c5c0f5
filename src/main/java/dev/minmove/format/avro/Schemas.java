package dev.minmove.format.avro;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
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

  private final List<Schema> versions;
  private final long[] fingerprints;

  Schemas(String title) {
    this.title = title;
    schema = requireNonNull(load(title + ".avsc"), title);
    List<Schema> history = history(title);
    history.set(history.size() - 1, schema);
    versions = List.copyOf(history);
    fingerprints = versions.stream().mapToLong(SchemaNormalization::parsingFingerprint64).toArray();
  }

  /** Returns the name of the record, and of its file. */
  public String title() {
    return title;
  }

  /** Returns the latest version. */
  public Schema schema() {
    return schema;
  }

  /** Returns its CRC-64-AVRO fingerprint. */
  public long fingerprint() {
    return fingerprint(versions.size() - 1);
  }

  /** Returns the fingerprint of the version at an index of {@link #versions}. */
  public long fingerprint(int index) {
    return fingerprints[index];
  }

  /** Returns every version, oldest first. */
  public List<Schema> versions() {
    return versions;
  }

  /** Returns the version with this fingerprint, or null if there was none. */
  public @Nullable Schema version(long wanted) {
    for (int i = 0; i < fingerprints.length; i++) {
      if (fingerprints[i] == wanted) {
        return versions.get(i);
      }
    }
    return null;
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
