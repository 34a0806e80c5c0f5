/** The JSON form of each type. YAML, and Avro of another schema, are read through it too. */
@NullMarked
package dev.minmove.format.json;

import org.jspecify.annotations.NullMarked;
