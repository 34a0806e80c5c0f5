/** A client for a schema registry that follows Confluent's REST API. */
@NullMarked
package dev.minmove.format.registry;

import org.jspecify.annotations.NullMarked;
