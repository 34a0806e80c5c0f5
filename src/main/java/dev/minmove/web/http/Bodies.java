package dev.minmove.web.http;

import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.web.http.ApiException.Code;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.exceptions.ContentLengthExceededException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Reads a body whatever its content type, as {@code curl -d} calls everything a form. */
public final class Bodies {
  /** The same as micronaut.server.max-request-size. */
  private static final int MAX_BYTES = 32 << 20;

  private static final byte[] GZIP = {0x1f, (byte) 0x8b};
  private static final byte[] AVRO = {'O', 'b', 'j', 1};

  private Bodies() {}

  public static byte[] bytes(HttpRequest<?> request) {
    try (InputStream in = ((ServerHttpRequest<?>) request).byteBody().toInputStream()) {
      byte[] body = in.readNBytes(MAX_BYTES + 1);
      if (body.length > MAX_BYTES) {
        throw tooLarge();
      }
      return body;
    } catch (IOException e) {
      throw e.getCause() instanceof ContentLengthExceededException
          ? tooLarge()
          : new ApiException(Code.INVALID, "the body did not arrive in full");
    }
  }

  /**
   * Files that unpack themselves are refused, as the limit on size could not hold them. The reader
   * of workbooks has a limit of its own.
   */
  public static Source source(HttpRequest<?> request, InputOptions options) {
    byte[] body = bytes(request);
    if (startsWith(body, GZIP) || startsWith(body, AVRO)) {
      throw new ApiException(
          Code.INVALID,
          "the body must be text or a workbook; if it is gzipped, say 'Content-Encoding: gzip'");
    }
    return Source.of("the body", body, options);
  }

  static ApiException tooLarge() {
    return new ApiException(
        Code.TOO_LARGE, "the body is larger than " + (MAX_BYTES >> 20) + " MiB; send it in parts");
  }

  private static boolean startsWith(byte[] body, byte[] magic) {
    return Arrays.equals(Arrays.copyOf(body, magic.length), magic);
  }
}
