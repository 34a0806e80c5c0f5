/** The log: silent until a daemon starts it, and then one line on standard error for each entry. */
@NullMarked
package dev.minmove.kafka.daemon.log;

import org.jspecify.annotations.NullMarked;
