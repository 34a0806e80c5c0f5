/** A fleet as an operator sees it, worked out from an immutable view, off the stream's threads. */
@NullMarked
package dev.minmove.web.report;

import org.jspecify.annotations.NullMarked;
