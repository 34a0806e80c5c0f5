package dev.minmove.web.http;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.value.Scalars;
import io.micronaut.http.HttpParameters;
import io.micronaut.http.HttpRequest;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A request's parameters. A misspelt one is refused, where ignoring it would mislead. */
public final class Query {
  private final HttpParameters parameters;

  private Query(HttpParameters parameters) {
    this.parameters = parameters;
  }

  public static Query of(HttpRequest<?> request, String... known) {
    HttpParameters parameters = request.getParameters();
    for (String name : parameters.names()) {
      if (!List.of(known).contains(name)) {
        String offered = known.length == 0 ? "none" : String.join(", ", known);
        throw ApiException.invalid(name, "is no parameter of this route, which takes: " + offered);
      }
    }
    return new Query(parameters);
  }

  public @Nullable String text(String name) {
    return parameters.get(name);
  }

  public boolean flag(String name) {
    return value(name, text -> text.isEmpty() || Scalars.flag(text), false);
  }

  public int whole(String name, int least, int most, int otherwise) {
    String text = text(name);
    if (text == null) {
      return otherwise;
    }
    long value = text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
    if (value < least || value > most) {
      String range = most == Integer.MAX_VALUE ? "at least " + least : least + " to " + most;
      throw ApiException.invalid(
          name, "is " + Text.quote(text) + "; it must be a whole number, " + range);
    }
    return (int) value;
  }

  /** Parses a parameter with one of the format's readers; null if it is absent. */
  public <T> @Nullable T value(String name, Function<String, T> reader) {
    String text = text(name);
    try {
      return text == null ? null : reader.apply(text);
    } catch (InputException e) {
      throw e.at(null, 0, name);
    }
  }

  public <T> T value(String name, Function<String, T> reader, T otherwise) {
    T value = value(name, reader);
    return value == null ? otherwise : value;
  }
}
