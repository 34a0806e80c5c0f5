package dev.minmove.web.history;

import dev.minmove.web.http.Query;

/** Asks for the newest items that lie between two cursors. */
public record PageRequest(int limit, Cursor before, Cursor after) {
  public static PageRequest of(Query query) {
    return new PageRequest(
        query.whole("limit", 1, 500, 20),
        Cursor.parse("before", query.text("before")),
        Cursor.parse("after", query.text("after")));
  }
}
