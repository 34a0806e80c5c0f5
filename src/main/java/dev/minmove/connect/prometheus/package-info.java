/** The feed that asks Prometheus for loads. */
@NullMarked
package dev.minmove.connect.prometheus;

import org.jspecify.annotations.NullMarked;
