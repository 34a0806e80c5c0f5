package dev.minmove.format.avro;

import java.util.List;
import org.apache.avro.Schema;

/**
 * What the direct reader and writer of events share with Event.avsc. They handle its leading fields
 * one by one, for speed, and leave the policy's fields, which come last, to the schema.
 */
final class EventLayout {
  static final Schema SCHEMA = Schemas.EVENT.schema();
  static final List<Schema.Field> POLICY_FIELDS =
      SCHEMA.getFields().subList(SCHEMA.getField("execution").pos(), SCHEMA.getFields().size());
  static final Schema TYPE = SCHEMA.getField("type").schema();
  static final Schema STATE = SCHEMA.getField("state").schema().getTypes().get(1);
  static final Schema ORIGIN = Schemas.JOURNAL_ENTRY.schema().getField("origin").schema();

  // The branches of an optional field.
  static final int ABSENT = 0;
  static final int PRESENT = 1;

  // The branches of an amount.
  static final int LONG = 0;
  static final int DOUBLE = 1;
  static final int STRING = 2;

  private EventLayout() {}
}
