/** What all routes share: parameters, bodies, JSON replies and the one shape of an error. */
@NullMarked
package dev.minmove.web.http;

import org.jspecify.annotations.NullMarked;
