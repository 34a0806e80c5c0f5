package dev.minmove.web.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.minmove.format.json.Json;
import dev.minmove.web.http.ApiException.Code;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;

/** Builds responses as bytes, so that no content negotiation can change their form. */
public final class Replies {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .addModule(new SimpleModule().addSerializer(Instant.class, ToStringSerializer.instance))
          .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
          .build();

  private Replies() {}

  /** Answers with a record, map or tree as JSON. */
  public static MutableHttpResponse<byte[]> json(Object value) {
    try {
      return line(MAPPER.writeValueAsBytes(value));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Answers with what one of the format's writers produces. */
  public static MutableHttpResponse<byte[]> written(Json.Content content) {
    return line(Json.bytes(content));
  }

  /** Answers with a text file from the jar. */
  public static MutableHttpResponse<byte[]> resource(String path, String mediaType) {
    try (InputStream file = Replies.class.getResourceAsStream("/" + path)) {
      if (file == null) {
        throw new ApiException(Code.NOT_FOUND, "there is no such file");
      }
      return HttpResponse.ok(file.readAllBytes()).contentType(mediaType + "; charset=utf-8");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static MutableHttpResponse<byte[]> line(byte[] json) {
    byte[] line = Arrays.copyOf(json, json.length + 1);
    line[json.length] = '\n';
    return HttpResponse.ok(line).contentType(MediaType.APPLICATION_JSON_TYPE);
  }
}
