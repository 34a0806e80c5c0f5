/** Requests to a platform: bounded in time and size, with verified TLS. */
@NullMarked
package dev.minmove.connect.http;

import org.jspecify.annotations.NullMarked;
