package dev.minmove.format.registry;

import org.jspecify.annotations.Nullable;

public final class SchemaRegistry {
  public SchemaRegistry(String url, @Nullable String userAndPassword, @Nullable String token) {}
}
