package dev.minmove.fleet.event.field;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The one declaration of a field: its name, type, default, range, spellings and meaning. A field is
 * a constant, equal only to itself; the methods that refine it are for its initialiser.
 *
 * @param <T> the Java type that its {@link ValueType} names
 */
public final class Field<T> {
  /** One of 64 bits, by which most fields can be seen at once to be absent from a few. */
  final long bit;

  private final String name;
  private final ValueType type;
  private final String description;
  private final Map<String, T> words = new LinkedHashMap<>();
  private final Map<String, T> wordsView = Collections.unmodifiableMap(words);
  private final Map<String, T> synonyms = new LinkedHashMap<>();
  private @Nullable T fallback;
  private boolean fallbackIsNone;
  private double least;
  private double most = Integer.MAX_VALUE;
  private List<String> headings = List.of();
  private @Nullable Form<?> items;

  public Field(String name, ValueType type, String description) {
    this.name = name;
    bit = 1L << (name.hashCode() & (Long.SIZE - 1));
    this.type = type;
    this.description = description;
  }

  /** Sets the value that a snapshot or policy has where it does not name the field. */
  public Field<T> byDefault(T value) {
    fallback = value;
    return this;
  }

  /**
   * Sets a default that stands for "none": it clears the field, which a whole record shows as null.
   */
  public Field<T> clearedBy(T value) {
    fallbackIsNone = true;
    return byDefault(value);
  }

  boolean isClearedBy(@Nullable Object value) {
    return fallbackIsNone && Objects.equals(value, fallback);
  }

  /** Sets the range of a number. */
  public Field<T> within(double least, double most) {
    this.least = least;
    this.most = most;
    return this;
  }

  /** Sets the range of a duration. */
  public Field<T> within(Duration least, Duration most) {
    return within((double) least.toMillis(), (double) most.toMillis());
  }

  /** Sets how many characters a text may have, or how many entries a list or map. */
  public Field<T> atMost(int count) {
    return within(0, count);
  }

  /** Sets the constants of a choice, each spelt as its name or its {@link Spelt#wireName}. */
  public Field<T> among(T[] constants) {
    for (T constant : constants) {
      words.put(word(constant), constant);
    }
    return this;
  }

  /** Adds other words for a constant of a choice, which are read but never written. */
  public Field<T> alsoSpelt(T constant, String... others) {
    for (String word : others) {
      synonyms.put(word, constant);
    }
    return this;
  }

  /** Sets what else people call the field. */
  public Field<T> alsoHeaded(String... headings) {
    this.headings = List.of(headings);
    return this;
  }

  /** Sets the form of a list's records. */
  public Field<T> of(Form<?> items) {
    this.items = items;
    return this;
  }

  /** A constant that is not spelt as its name. */
  public interface Spelt {
    String wireName();
  }

  /** Returns how a constant of a choice is spelt. */
  public static String word(Object constant) {
    return constant instanceof Spelt spelt ? spelt.wireName() : constant.toString();
  }

  public String name() {
    return name;
  }

  public ValueType type() {
    return type;
  }

  public String description() {
    return description;
  }

  /** Returns the default, or null if there is none. */
  public @Nullable T fallback() {
    return fallback;
  }

  /** Returns the start of the range; that of a duration is in milliseconds. */
  public double least() {
    return least;
  }

  /** Returns the end of the range, or the greatest size. */
  public double most() {
    return most;
  }

  public Map<String, T> words() {
    return wordsView;
  }

  public Map<String, T> synonyms() {
    return Collections.unmodifiableMap(synonyms);
  }

  public List<String> headings() {
    return headings;
  }

  public Form<?> items() {
    return requireNonNull(items, name);
  }

  @Override
  public String toString() {
    return name;
  }
}
