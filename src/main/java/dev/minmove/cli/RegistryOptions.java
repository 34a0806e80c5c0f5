package dev.minmove.cli;

import dev.minmove.format.registry.SchemaRegistry;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The schema registry of the commands that read or write Confluent's framing. */
final class RegistryOptions {
  private static final String USER_INFO = "MINMOVE_REGISTRY_USER_INFO";
  private static final String TOKEN = "MINMOVE_REGISTRY_TOKEN";

  @Option(
      names = "--registry-url",
      paramLabel = "URL",
      defaultValue = "${env:MINMOVE_REGISTRY_URL}",
      description =
          "A schema registry, for records in Confluent's framing. Credentials come from "
              + USER_INFO
              + " (user:password) or "
              + TOKEN
              + ".")
  private @Nullable String url;

  @Nullable SchemaRegistry registry() {
    return url == null || url.isBlank()
        ? null
        : new SchemaRegistry(url, Secrets.read(USER_INFO), Secrets.read(TOKEN));
  }

  List<String> secrets() {
    return Stream.of(USER_INFO, TOKEN).map(Secrets::read).filter(Objects::nonNull).toList();
  }
}
