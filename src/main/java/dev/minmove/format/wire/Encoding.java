package dev.minmove.format.wire;

/** How a record's value is written. Readers tell the three apart by their first bytes. */
public enum Encoding {
  /** Avro's single-object encoding: C3 01, the schema's fingerprint, the data. */
  AVRO,
  /** Flat JSON in UTF-8. */
  JSON,
  /** Confluent's framing: 00, the schema's id in a registry, the data. */
  CONFLUENT
}
