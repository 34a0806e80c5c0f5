/** The one executor of plans, over a small interface to a platform. */
@NullMarked
package dev.minmove.connect.executor;

import org.jspecify.annotations.NullMarked;
