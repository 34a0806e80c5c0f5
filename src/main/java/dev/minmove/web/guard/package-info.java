/** Who may call: tokens, and the checks that keep other sites' pages out. */
@NullMarked
package dev.minmove.web.guard;

import org.jspecify.annotations.NullMarked;
