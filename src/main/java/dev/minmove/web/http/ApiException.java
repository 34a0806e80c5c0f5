package dev.minmove.web.http;

import io.micronaut.http.HttpStatus;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A request that is refused, with a message for the caller. */
public final class ApiException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The kinds of error. Their names, in lower case, are part of the API. */
  public enum Code {
    INVALID(HttpStatus.BAD_REQUEST),
    UNAUTHORIZED(HttpStatus.UNAUTHORIZED),
    FORBIDDEN(HttpStatus.FORBIDDEN),
    READ_ONLY(HttpStatus.FORBIDDEN),
    NOT_FOUND(HttpStatus.NOT_FOUND),
    METHOD_NOT_ALLOWED(HttpStatus.METHOD_NOT_ALLOWED),
    STALE(HttpStatus.CONFLICT),
    TOO_LARGE(HttpStatus.REQUEST_ENTITY_TOO_LARGE),
    BUSY(HttpStatus.TOO_MANY_REQUESTS),
    INTERNAL(HttpStatus.INTERNAL_SERVER_ERROR),
    UNAVAILABLE(HttpStatus.SERVICE_UNAVAILABLE);

    final HttpStatus status;

    Code(HttpStatus status) {
      this.status = status;
    }

    String wireName() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Code code;
  private final @Nullable String field;

  public ApiException(Code code, String message) {
    this(code, message, null);
  }

  private ApiException(Code code, String message, @Nullable String field) {
    super(message, null, false, false);
    this.code = code;
    this.field = field;
  }

  /** A parameter with a wrong value; the complaint follows its name. */
  public static ApiException invalid(String parameter, String complaint) {
    return new ApiException(Code.INVALID, parameter + " " + complaint, parameter);
  }

  /** The thread was told to stop waiting, which happens only as the daemon stops. */
  public static ApiException interrupted() {
    Thread.currentThread().interrupt();
    return new ApiException(Code.UNAVAILABLE, "this instance is stopping");
  }

  public Code code() {
    return code;
  }

  @Nullable String field() {
    return field;
  }
}
