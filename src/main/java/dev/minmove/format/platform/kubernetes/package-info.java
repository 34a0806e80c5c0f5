/**
 * Nodes and pods as a snapshot whose every move the scheduler accepts. A rule that minmove cannot
 * state exactly is stated more strictly, or its pods are pinned.
 */
@NullMarked
package dev.minmove.format.platform.kubernetes;

import org.jspecify.annotations.NullMarked;
