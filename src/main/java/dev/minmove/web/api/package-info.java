/** The routes under /api/v1, which openapi.yaml describes. */
@NullMarked
package dev.minmove.web.api;

import org.jspecify.annotations.NullMarked;
