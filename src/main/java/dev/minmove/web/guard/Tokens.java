package dev.minmove.web.guard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.web.http.ApiException;
import dev.minmove.web.http.ApiException.Code;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** The read token and the write token, which may also read. With either set, all calls need one. */
final class Tokens {
  private static final String SCHEME = "Bearer ";

  private final @Nullable String read;
  private final @Nullable String write;

  Tokens(@Nullable String read, @Nullable String write) {
    this.read = read;
    this.write = write;
  }

  boolean required() {
    return read != null || write != null;
  }

  void check(Access needed, @Nullable String authorization) {
    if (needed == Access.OPEN || !required()) {
      return;
    }
    if (authorization == null
        || !authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      throw new ApiException(
          Code.UNAUTHORIZED, "a token is needed, in the header 'Authorization: Bearer TOKEN'");
    }
    String given = authorization.substring(SCHEME.length()).strip();
    boolean mayRead = matches(given, read);
    if (matches(given, write)) {
      return;
    }
    if (!mayRead) {
      throw new ApiException(Code.UNAUTHORIZED, "the token is not one of this daemon's");
    }
    if (needed == Access.WRITE) {
      throw write == null
          ? new ApiException(Code.FORBIDDEN, "this daemon takes no writes: it has no write token")
          : new ApiException(Code.READ_ONLY, "this needs the write token, not the read token");
    }
  }

  /** The time that this takes depends only on the length of what was given. */
  private static boolean matches(String given, @Nullable String token) {
    return token != null
        && !given.isEmpty()
        && MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8));
  }
}
