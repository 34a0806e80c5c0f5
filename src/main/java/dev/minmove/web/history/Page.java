package dev.minmove.web.history;

import com.fasterxml.jackson.databind.util.RawValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Items from a topic, newest first.
 *
 * @param next as {@code before}, gives the older ones; null at the end. A page before the end may
 *     be short, or empty.
 * @param latest as {@code after}, gives only what has been written since
 */
public record Page(List<RawValue> items, @Nullable String next, String latest) {}
