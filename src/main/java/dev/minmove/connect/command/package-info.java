/** Moves jobs by running a program. */
@NullMarked
package dev.minmove.connect.command;

import org.jspecify.annotations.NullMarked;
