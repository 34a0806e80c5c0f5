/** The feed that watches a Kubernetes cluster. It only reads: no executor goes with it. */
@NullMarked
package dev.minmove.connect.kubernetes;

import org.jspecify.annotations.NullMarked;
