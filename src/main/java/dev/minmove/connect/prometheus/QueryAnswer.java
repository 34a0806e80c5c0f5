package dev.minmove.connect.prometheus;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.connect.PlatformException;
import dev.minmove.connect.http.HttpEndpoint.HttpAnswer;
import dev.minmove.fleet.event.Limits;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The amount of each job in the answer to an instant query, read one series at a time. */
final class QueryAnswer {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Below this, a double's rounding error is far under the thousandth that an amount keeps. */
  private static final double SMALL = 1e9;

  private final List<String> jobLabels;
  private final ObjectNode envelope = JsonNodeFactory.instance.objectNode();
  private final Map<String, Long> amounts = new LinkedHashMap<>();
  private final Set<String> unusable = new HashSet<>();
  private @Nullable String firstUnusable;
  private @Nullable String repeated;
  private @Nullable List<String> labelsOfNameless;

  /**
   * Reads an answer.
   *
   * @throws PlatformException if it is an error, is empty, or may be only a part of the truth
   */
  QueryAnswer(HttpAnswer answer, List<String> jobLabels) {
    this.jobLabels = jobLabels;
    if (answer.status() == 401 || answer.status() == 403) {
      throw new PlatformException(
          "access was refused (HTTP " + answer.status() + "); check the token or password");
    }
    try (JsonParser in = JSON.createParser(answer.body())) {
      in.nextToken();
      readObject(in);
    } catch (IOException e) {
      throw notPrometheus(answer);
    }
    requireWhole(answer);
  }

  /** Returns thousandths by job. */
  Map<String, Long> amounts() {
    return amounts;
  }

  /** Says what was left out. Counts would change with every answer, and fill the log. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (firstUnusable != null) {
      notes.add("left out values that are NaN, infinite or negative, as for " + firstUnusable);
    }
    if (labelsOfNameless != null) {
      notes.add("left out series without the label " + String.join(" or ", jobLabels));
    }
    return notes;
  }

  /** Reads the envelope, and its {@code data} into the same tree. */
  private void readObject(JsonParser in) throws IOException {
    if (in.currentToken() != JsonToken.START_OBJECT) {
      throw new IOException("no object");
    }
    for (String field; (field = in.nextFieldName()) != null; ) {
      JsonToken start = in.nextToken();
      if (field.equals("data") && start == JsonToken.START_OBJECT) {
        readObject(in);
      } else if (field.equals("result") && start == JsonToken.START_ARRAY) {
        while (in.nextToken() != JsonToken.END_ARRAY) {
          readSeries(JSON.readTree(in));
        }
      } else {
        envelope.set(field, JSON.readTree(in));
      }
    }
  }

  private void readSeries(JsonNode series) {
    JsonNode labels = series.path("metric");
    String job = jobOf(labels);
    if (job == null) {
      if (labelsOfNameless == null) {
        labelsOfNameless = labels.propertyStream().map(Map.Entry::getKey).toList();
      }
      return;
    }
    if (amounts.containsKey(job) || unusable.contains(job)) {
      repeated = job;
    }
    long amount = thousandths(series.path("value").path(1).asText());
    if (amount >= 0) {
      amounts.put(job, amount);
    } else if (unusable.add(job) && firstUnusable == null) {
      firstUnusable = Text.quote(job);
    }
  }

  private @Nullable String jobOf(JsonNode labels) {
    StringJoiner job = new StringJoiner("/");
    for (String label : jobLabels) {
      String value = labels.path(label).asText();
      if (value.isBlank()) {
        return null;
      }
      job.add(value);
    }
    return job.length() > Limits.MAX_ID_LENGTH ? null : job.toString();
  }

  /** Returns -1 for what is no load. */
  private static long thousandths(String text) {
    try {
      double value = Double.parseDouble(text);
      if (!(value >= 0) || Double.isInfinite(value)) {
        return -1;
      }
      // A sum of rates such as 0.30000000000000004 must not be rounded up to the next thousandth.
      return value < SMALL
          ? (long) Math.ceil(value * 1000 - 1e-6)
          : Amount.LOAD.parse(text, DecimalMark.POINT);
    } catch (NumberFormatException | InputException noNumber) {
      return -1;
    }
  }

  private void requireWhole(HttpAnswer answer) {
    String status = envelope.path("status").asText();
    String type = envelope.path("resultType").asText();
    if (status.equals("error")) {
      throw new PlatformException(envelope.path("error").asText("the server gave an error"));
    } else if (answer.status() != 200 || !status.equals("success")) {
      throw notPrometheus(answer);
    } else if (!envelope.path("warnings").isEmpty() || envelope.path("isPartial").asBoolean()) {
      throw new PlatformException(
          "the answer may be partial, and was not used: "
              + envelope.path("warnings").path(0).asText("the server says so"));
    } else if (!type.equals("vector")) {
      throw new PlatformException(
          "it gives a %s, not one value for each job; try %s".formatted(type, sumBy()));
    } else if (repeated != null) {
      throw new PlatformException(
          "job %s has several series; put %s around the query"
              .formatted(Text.quote(repeated), sumBy()));
    } else if (amounts.isEmpty()) {
      throw new PlatformException(whyEmpty());
    }
  }

  private String whyEmpty() {
    if (firstUnusable != null) {
      return "every value is NaN, infinite or negative";
    }
    return labelsOfNameless == null
        ? "it matches no series; check the metric's name, and that its targets are up"
        : "no series has the label %s; check jobLabel against these: %s"
            .formatted(String.join(" and ", jobLabels), labelsOfNameless);
  }

  private String sumBy() {
    return "sum by (" + String.join(", ", jobLabels) + ") (...)";
  }

  private static PlatformException notPrometheus(HttpAnswer answer) {
    return new PlatformException(
        "the answer (HTTP %d) is not from Prometheus, or was cut short; check the url"
            .formatted(answer.status()));
  }
}
