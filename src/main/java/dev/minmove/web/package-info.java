/** The HTTP API and the dashboard. */
@NullMarked
package dev.minmove.web;

import org.jspecify.annotations.NullMarked;
