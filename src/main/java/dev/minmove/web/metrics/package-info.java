/** The metrics at /prometheus. Every label takes a bounded number of values. */
@NullMarked
package dev.minmove.web.metrics;

import org.jspecify.annotations.NullMarked;
