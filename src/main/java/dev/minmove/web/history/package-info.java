/** Pages of plans, notices and rejected events, read backwards from their topics. */
@NullMarked
package dev.minmove.web.history;

import org.jspecify.annotations.NullMarked;
