package dev.minmove.connect;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.connect.command.CommandPlatform;
import dev.minmove.connect.executor.ExecutorSettings;
import dev.minmove.connect.executor.Platform;
import dev.minmove.connect.feed.Feed;
import dev.minmove.connect.feed.FeedSettings;
import dev.minmove.connect.file.FileFeed;
import dev.minmove.connect.kubernetes.KubernetesFeed;
import dev.minmove.connect.prometheus.PrometheusFeed;
import dev.minmove.connect.proxmox.ProxmoxFeed;
import dev.minmove.connect.proxmox.ProxmoxPlatform;
import dev.minmove.connect.settings.Redactor;
import dev.minmove.connect.settings.Section;
import dev.minmove.connect.settings.SettingsFile;
import dev.minmove.connect.webhook.WebhookPlatform;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.ExecutionMode;
import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.json.Json;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.format.wire.EventCodec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * The file that ties fleets to their platforms, one in each YAML document.
 *
 * @param redactor knows the secrets that the file names
 */
public record ConnectionFile(List<FleetConnection> fleets, Redactor redactor) {
  private static final int MOST_PARALLEL = 10_000;

  /** A value of {@code type}, and what reads the rest of its section. */
  private record SectionType<T>(String type, Function<Section, T> reader) {}

  private static final Vocabulary<SectionType<Feed>> FEEDS =
      new Vocabulary<>(
          "type of feed",
          List.of(
              new SectionType<Feed>("file", FileFeed::new),
              new SectionType<Feed>("prometheus", PrometheusFeed::new),
              new SectionType<Feed>("proxmox", ProxmoxFeed::new),
              new SectionType<Feed>("kubernetes", KubernetesFeed::new)),
          SectionType::type);

  private static final Vocabulary<SectionType<Platform>> EXECUTORS =
      new Vocabulary<>(
          "type of executor",
          List.of(
              new SectionType<Platform>("command", CommandPlatform::new),
              new SectionType<Platform>("webhook", WebhookPlatform::new),
              new SectionType<Platform>("proxmox", ProxmoxPlatform::new)),
          SectionType::type);

  /**
   * Reads and checks the file, and asks no platform anything.
   *
   * @param environment where secrets may come from, and what commands inherit
   * @throws InputException with the line of a mistake, and the likely fix
   */
  public static ConnectionFile read(Path path, Map<String, String> environment) {
    SettingsFile file = new SettingsFile(path, environment);
    List<FleetConnection> fleets = new ArrayList<>();
    for (Section document : file.documents()) {
      FleetConnection next = fleet(document);
      if (fleets.stream().anyMatch(other -> other.fleet().equals(next.fleet()))) {
        throw document.fault(
            "fleet", Text.quote(next.fleet()) + " has a document already; join the two");
      }
      fleets.add(next);
    }
    if (fleets.isEmpty()) {
      throw new InputException("is empty; it needs 'fleet: NAME', and 'feeds' or an 'executor'")
          .at(path.toString(), 0, null);
    }
    return new ConnectionFile(List.copyOf(fleets), file.redactor());
  }

  /** Returns what no log may show. */
  public List<String> secrets() {
    return redactor.secrets();
  }

  private static FleetConnection fleet(Section document) {
    if (document.keys().contains("servers") || document.keys().contains("jobs")) {
      throw document.fault("is a snapshot; name it as the path of a feed with 'type: file'");
    }
    document.allow("fleet", "policy", "feeds", "executor");
    String fleet = document.value("fleet", ConnectionFile::id);
    PolicyPatch policy =
        document.has("policy") ? policy(document.section("policy")) : PolicyPatch.NONE;
    List<FeedSettings> feeds = new ArrayList<>();
    if (document.isWritten("feeds")) {
      document.sections("feeds").forEach(section -> feeds.add(feed(section, feeds)));
    }
    ExecutorSettings executor =
        document.isWritten("executor") ? executor(document.section("executor")) : null;
    if (feeds.isEmpty() && executor == null) {
      throw document.fault("needs 'feeds', an 'executor', or both");
    }
    if (executor != null && Policy.DEFAULT.with(policy).execution() == ExecutionMode.ASSUMED) {
      throw document
          .section("policy")
          .fault("execution", "ASSUMED is for automation that cannot report; leave it out");
    }
    return new FleetConnection(fleet, policy, List.copyOf(feeds), executor);
  }

  /** Field by field, so that a fault is given the line of its own. */
  private static PolicyPatch policy(Section section) {
    section.allow(Policy.FIELDS.stream().map(Field::name).toArray(String[]::new));
    ObjectNode event =
        JsonNodeFactory.instance.objectNode().put("fleet", "any").put("type", "PolicySet");
    PolicyPatch policy = PolicyPatch.NONE;
    for (String field : section.keys()) {
      event.set(field, section.tree(field));
      policy = section.at(field, () -> patchOf(event));
    }
    return policy;
  }

  /** Reads it as intake will, which also refuses a misspelt field within a list. */
  private static PolicyPatch patchOf(ObjectNode event) {
    try {
      return ((Change.PolicySet) new EventCodec(null).decode(Json.bytesOf(event)).change()).patch();
    } catch (InputException e) {
      // Without the reader's own name for the field, which the section gives again.
      throw e.getCause() instanceof InputException bare ? bare : e;
    }
  }

  private static FeedSettings feed(Section section, List<FeedSettings> earlier) {
    SectionType<Feed> kind = section.value("type", FEEDS::parse);
    long alike = earlier.stream().filter(other -> other.type().equals(kind.type())).count();
    String name =
        Objects.requireNonNullElse(
            section.optional("name", ConnectionFile::id),
            alike == 0 ? kind.type() : kind.type() + "-" + (alike + 1));
    if (earlier.stream().anyMatch(other -> other.name().equals(name))) {
      throw section.fault("name", "another feed is called " + Text.quote(name) + "; rename one");
    }
    Duration timeout = section.duration("timeout", FeedSettings.DEFAULT_TIMEOUT);
    boolean force = Boolean.TRUE.equals(section.optional("force", Scalars::flag));
    return new FeedSettings(kind.type(), name, kind.reader().apply(section), timeout, force);
  }

  private static ExecutorSettings executor(Section section) {
    SectionType<Platform> kind = section.value("type", EXECUTORS::parse);
    Duration timeout = section.duration("timeout", ExecutorSettings.DEFAULT_TIMEOUT);
    int parallel =
        Objects.requireNonNullElse(
            section.optional("maxParallel", ConnectionFile::parallel),
            ExecutorSettings.DEFAULT_MAX_PARALLEL);
    return new ExecutorSettings(kind.type(), kind.reader().apply(section), timeout, parallel);
  }

  private static int parallel(String text) {
    if (!text.matches("[1-9]\\d{0,4}") || Integer.parseInt(text) > MOST_PARALLEL) {
      throw new InputException("must be a whole number from 1 to " + MOST_PARALLEL);
    }
    return Integer.parseInt(text);
  }

  private static String id(String text) {
    if (text.isBlank() || text.length() > Limits.MAX_ID_LENGTH) {
      throw new InputException("must be a name of 1 to " + Limits.MAX_ID_LENGTH + " characters");
    }
    return Scalars.id(text);
  }
}
