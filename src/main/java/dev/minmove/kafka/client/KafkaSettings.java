package dev.minmove.kafka.client;

import dev.minmove.format.InputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How to reach Kafka, and which topics to use there.
 *
 * @param properties any client or Streams properties, secrets among them. As in Kafka Streams, one
 *     that starts with {@code producer.}, {@code consumer.} or {@code admin.} is for that client.
 */
public record KafkaSettings(
    String bootstrapServers, Topics topics, Map<String, String> properties) {
  public static final String DEFAULT_BOOTSTRAP_SERVERS = "127.0.0.1:9092";

  private static final String BOOTSTRAP_SERVERS = "bootstrap.servers";
  private static final String VARIABLE_PREFIX = "MINMOVE_KAFKA_";

  /** The variables of {@code --kafka-port} and {@code --kafka-config}. */
  private static final Set<String> FLAG_VARIABLES =
      Set.of("MINMOVE_KAFKA_PORT", "MINMOVE_KAFKA_CONFIG");

  private static final Pattern SECRET_PROPERTY =
      Pattern.compile("password|secret|jaas|token$|\\.key$|user\\.info");
  private static final Pattern SECRET_JAAS_OPTION =
      Pattern.compile("(?i)(?:password|secret)\\s*=\\s*(\"[^\"]+|'[^']+|[^\\s;\"']+)");

  public KafkaSettings {
    Map<String, String> copy = new TreeMap<>(properties);
    copy.remove(BOOTSTRAP_SERVERS);
    properties = Collections.unmodifiableMap(copy);
  }

  public static KafkaSettings of(String bootstrapServers, String topicPrefix) {
    return new KafkaSettings(bootstrapServers, new Topics(topicPrefix), Map.of());
  }

  /**
   * Reads a properties file and then the environment, which wins. {@code
   * MINMOVE_KAFKA_SASL_MECHANISM} is {@code sasl.mechanism}; two underscores stand for one, and
   * three for a dash.
   */
  public static Map<String, String> readProperties(
      @Nullable Path file, Map<String, String> environment) {
    Map<String, String> properties = new TreeMap<>();
    if (file != null) {
      Properties fromFile = read(file);
      fromFile.stringPropertyNames().forEach(key -> properties.put(key, fromFile.getProperty(key)));
    }
    environment.forEach(
        (variable, value) -> {
          if (variable.startsWith(VARIABLE_PREFIX) && !FLAG_VARIABLES.contains(variable)) {
            properties.put(propertyName(variable), value);
          }
        });
    return properties;
  }

  public KafkaSettings withBootstrapServers(String servers) {
    return new KafkaSettings(servers, topics, properties);
  }

  /** These settings, with one property added or replaced. */
  public KafkaSettings with(String property, String value) {
    Map<String, String> changed = new HashMap<>(properties);
    changed.put(property, value);
    return new KafkaSettings(bootstrapServers, topics, changed);
  }

  /** Every property as it was given, which is the form that Kafka Streams takes. */
  public Map<String, Object> streamsConfig() {
    Map<String, Object> config = new HashMap<>(properties);
    config.put(BOOTSTRAP_SERVERS, bootstrapServers);
    return config;
  }

  public Map<String, Object> adminConfig() {
    return clientConfig("admin.");
  }

  public Map<String, Object> producerConfig() {
    return clientConfig("producer.");
  }

  public Map<String, Object> consumerConfig() {
    return clientConfig("consumer.");
  }

  /** What no log or message may show: passwords, keys and JAAS entries, the longest first. */
  public List<String> secrets() {
    List<String> secrets = new ArrayList<>();
    properties.forEach(
        (key, value) -> {
          if (SECRET_PROPERTY.matcher(key).find() && !value.isBlank()) {
            secrets.add(value.strip());
            SECRET_JAAS_OPTION
                .matcher(value)
                .results()
                .forEach(option -> secrets.add(option.group(1).replaceFirst("^[\"']", "")));
          }
        });
    secrets.sort(Comparator.comparingInt(String::length).reversed());
    return secrets;
  }

  /** Names the properties but shows no value: any of them may be a secret. */
  @Override
  public String toString() {
    return "Kafka at %s, topics %s.*, properties %s"
        .formatted(bootstrapServers, topics.prefix(), properties.keySet());
  }

  private Map<String, Object> clientConfig(String prefix) {
    Map<String, Object> config = streamsConfig();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            config.put(key.substring(prefix.length()), value);
          }
        });
    return config;
  }

  private static String propertyName(String variable) {
    return variable
        .substring(VARIABLE_PREFIX.length())
        .toLowerCase(Locale.ROOT)
        .replace('_', '.')
        .replace("...", "-")
        .replace("..", "_");
  }

  private static Properties read(Path file) {
    try {
      String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
      Properties properties = new Properties();
      properties.load(new StringReader(text.startsWith("\uFEFF") ? text.substring(1) : text));
      return properties;
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": no such file of Kafka properties", e);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(file + ": cannot read Kafka properties (" + e + ")", e);
    }
  }
}
