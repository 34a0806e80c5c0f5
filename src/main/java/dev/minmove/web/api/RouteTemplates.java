package dev.minmove.web.api;

/** Parts of the routes' templates. */
final class RouteTemplates {
  static final String API = "/api/v1";

  /** An id is one path segment with any characters, percent-encoded where need be. */
  static final String FLEET = "/fleets/{id:[^/]+}";

  static final String PLAN = FLEET + "/plans/{plan:[^/]+}";

  private RouteTemplates() {}
}
