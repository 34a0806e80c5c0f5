package dev.minmove.fleet.state;

/**
 * One immutable piece of a fleet's state. The Avro schema for stored state describes each field.
 */
public interface StateRecord {
  StateKey key();
}
