package dev.minmove.web.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.minmove.web.http.ApiException.Code;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.exceptions.response.ErrorContext;
import io.micronaut.http.server.exceptions.response.ErrorResponseProcessor;
import jakarta.inject.Singleton;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives every error, the framework's too, the shape of a {@link ErrorBody}. */
@Singleton
public final class Errors implements ErrorResponseProcessor<byte[]> {

  private static final String BUG = "minmove failed; its log has the details";

  @JsonInclude(JsonInclude.Include.NON_NULL)
  record ErrorBody(String code, String message, @Nullable String field, @Nullable Long line) {}

  public static MutableHttpResponse<byte[]> response(ApiException refusal) {
    return response(refusal.code(), refusal, refusal.field(), 0);
  }

  @Override
  public MutableHttpResponse<byte[]> processResponse(
      ErrorContext context, MutableHttpResponse<?> response) {
    ApiException refusal =
        switch (response.code()) {
          case 403 -> new ApiException(Code.FORBIDDEN, "the request is refused");
          case 404 ->
              new ApiException(Code.NOT_FOUND, "there is no such route; see /api/v1/openapi.yaml");
          case 405 ->
              new ApiException(
                  Code.METHOD_NOT_ALLOWED,
                  "this route takes " + response.getHeaders().get(HttpHeaders.ALLOW));
          case 413 -> Bodies.tooLarge();
          default ->
              response.code() < 500
                  ? new ApiException(Code.INVALID, "the request's address or headers are malformed")
                  : new ApiException(Code.INTERNAL, BUG);
        };
    return response.contentType(MediaType.APPLICATION_JSON_TYPE).body(response(refusal).body());
  }

  static MutableHttpResponse<byte[]> response(
      Code code, Exception cause, @Nullable String field, long line) {
    ErrorBody body =
        new ErrorBody(
            code.wireName(), String.valueOf(cause.getMessage()), field, line > 0 ? line : null);
    MutableHttpResponse<byte[]> response = Replies.json(Map.of("error", body)).status(code.status);
    return switch (code) {
      case BUSY, UNAVAILABLE -> response.header(HttpHeaders.RETRY_AFTER, "1");
      case UNAUTHORIZED -> response.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
      default -> response;
    };
  }
}
