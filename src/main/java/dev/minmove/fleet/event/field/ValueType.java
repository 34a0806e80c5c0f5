package dev.minmove.fleet.event.field;

/** What a field holds. Each format knows how to spell these, and knows no single field. */
public enum ValueType {
  /** A String that is not blank. */
  ID,
  /** A String, which is empty for none. */
  TEXT,
  /** A Boolean. */
  FLAG,
  /** An Integer. */
  WHOLE,
  /** An Integer, which is 0 for no limit. That is spelt "none", or 0 if the range has it. */
  LIMIT,
  /** A Double, exact to three decimals. */
  FRACTION,
  /** Thresholds, spelt as one fraction or as a map from resource to fraction. */
  THRESHOLDS,
  /** A LocalTime, in whole minutes. */
  TIME_OF_DAY,
  /** A ZoneId. */
  ZONE,
  /** A List of DayOfWeek. */
  DAYS,
  /** A Duration. */
  DURATION,
  /** An Instant. */
  TIME,
  /** A constant of an enum, spelt as one of {@link Field#words}. */
  CHOICE,
  /** Resources that round up. */
  LOAD,
  /** Resources that round down. */
  CAPACITY,
  /** Resources that stand for factors above zero, and round down. */
  FACTORS,
  /** A sorted List of distinct names. */
  NAMES,
  /** A Map from label to such a list of values. */
  LABEL_CHOICES,
  /** A Map from label to a positive Integer. */
  LABEL_COUNTS,
  /** A Map from label to value. */
  LABELS,
  /** A List of readings, spelt as a map from job to load. */
  SCRAPE,
  /** A List of records of the form {@link Field#items}. */
  RECORDS
}
