/** Serves the dashboard's files from the jar. */
@NullMarked
package dev.minmove.web.dashboard;

import org.jspecify.annotations.NullMarked;
