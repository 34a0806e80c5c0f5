/**
 * Advice for autoscalers: which servers to add to a fleet that has no repair, and which a quiet one
 * can do without. Counting proposes, and the solver checks. Start at {@link
 * dev.minmove.fleet.advice.Advice}.
 */
@NullMarked
package dev.minmove.fleet.advice;

import org.jspecify.annotations.NullMarked;
