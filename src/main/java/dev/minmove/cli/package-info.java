/** The commands. Results go to standard output; logs and progress go to standard error. */
@NullMarked
package dev.minmove.cli;

import org.jspecify.annotations.NullMarked;
