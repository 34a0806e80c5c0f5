/** The Avro schemas, and Avro's binary encoding of events and of JSON trees. */
@NullMarked
package dev.minmove.format.avro;

import org.jspecify.annotations.NullMarked;
