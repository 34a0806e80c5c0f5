/** What a fleet says: plans, notices and scaling advice. */
@NullMarked
package dev.minmove.fleet.output;

import org.jspecify.annotations.NullMarked;
