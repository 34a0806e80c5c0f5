package dev.minmove.kafka.daemon.log;

import static java.util.Comparator.comparingInt;
import static java.util.stream.Collectors.joining;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.format.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Lays out log entries so that no text in one can forge another, steer a terminal or leak. */
final class LogLines {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private final Logs.LineFormat format;
  private final List<String> secrets;

  LogLines(Logs.LineFormat format, Collection<String> secrets) {
    this.format = format;
    // Longest first: blanking a secret that is part of another would leave the rest of that one.
    this.secrets =
        secrets.stream()
            .filter(secret -> !secret.isBlank())
            .sorted(comparingInt(String::length).reversed())
            .toList();
  }

  String of(ILoggingEvent event) {
    String time = TIME.format(event.getInstant());
    String message = blanked(String.valueOf(event.getFormattedMessage()));
    String trace = blanked(ThrowableProxyUtil.asString(event.getThrowableProxy()));
    return switch (format) {
      case TEXT -> text(event, time, message, trace);
      case JSON -> json(event, time, message, trace);
    };
  }

  /** Only the first line of an entry starts at the margin. */
  private static String text(ILoggingEvent event, String time, String message, String trace) {
    String logger = event.getLoggerName();
    String source = logger.startsWith("dev.minmove.") ? "" : logger + ": ";
    return "%s %-5s %s%s".formatted(time, event.getLevel(), source, Text.printable(message))
        + trace.lines().map(line -> "\n    " + Text.printable(line.strip())).collect(joining());
  }

  private static String json(ILoggingEvent event, String time, String message, String trace) {
    ObjectNode line =
        JSON.createObjectNode()
            .put("time", time)
            .put("level", event.getLevel().toString())
            .put("logger", event.getLoggerName())
            .put("thread", event.getThreadName())
            .put("message", message);
    if (!trace.isEmpty()) {
      line.put("exception", trace);
    }
    try {
      return JSON.writeValueAsString(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String blanked(String text) {
    String blanked = text;
    for (String secret : secrets) {
      blanked = blanked.replace(secret, "[hidden]");
    }
    return blanked;
  }
}
