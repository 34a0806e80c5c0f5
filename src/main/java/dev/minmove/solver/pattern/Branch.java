package dev.minmove.solver.pattern;

import org.jspecify.annotations.Nullable;

/**
 * A decision on top of earlier ones: a server ends with so many jobs of a kind, at least and at
 * most.
 */
record Branch(@Nullable Branch parent, int server, int kind, int least, int most) {}
