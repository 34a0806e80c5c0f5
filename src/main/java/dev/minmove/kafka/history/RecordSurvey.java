package dev.minmove.kafka.history;

import dev.minmove.audit.history.Coverage;
import dev.minmove.audit.history.FleetStart;
import dev.minmove.audit.history.Selection;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.kafka.client.BrokerException;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.Failures;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.stream.DecidedOffsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;

/** Reads all of a cluster's record but the journal, and settles where each fleet starts. */
final class RecordSurvey {
  private final KafkaSettings settings;
  private final Topics topics;
  private final @Nullable SchemaRegistry registry;
  private final Selection selection;
  private final Consumer<String> warnings;
  private final Deletions deleted;

  /** How to close what is open so far, should a later step fail. */
  private final List<Runnable> opened = new ArrayList<>();

  RecordSurvey(
      KafkaSettings settings,
      @Nullable SchemaRegistry registry,
      Selection selection,
      Consumer<String> warnings) {
    this.settings = settings;
    this.topics = settings.topics();
    this.registry = registry;
    this.selection = selection;
    this.warnings = warnings;
    this.deleted = new Deletions(topics);
  }

  BrokerHistory open() {
    Cluster.check(settings, topics.journal(), topics.plans(), topics.notices());
    try (Cluster cluster = Cluster.unchecked(settings)) {
      return survey(cluster);
    } catch (RuntimeException e) {
      opened.forEach(Runnable::run);
      throw e instanceof KafkaException ? Failures.explain(settings, "read the record", e) : e;
    }
  }

  private BrokerHistory survey(Cluster cluster) {
    WaitingInput input = new WaitingInput(settings, cluster);
    DecidedOffsets.Standing standing = DecidedOffsets.standing(settings);
    boolean allMarked = isAllMarked(standing);
    Checkpoints checkpoints = new Checkpoints(selection, standing.marks());
    opened.add(checkpoints::close);
    readCheckpoints(cluster, checkpoints, allMarked);
    Map<String, FleetChain> chains = checkpoints.chains();
    Decisions decisions = readDecisions(chains, allMarked);
    opened.add(decisions::close);
    // Decisions but no offsets: the group has expired or the topics are a copy, so no daemon is
    // at work here. The second look tells that from a daemon that has only just begun.
    boolean abandoned =
        standing.decided().isEmpty()
            && (decisions.anyRead() || !chains.isEmpty())
            && DecidedOffsets.read(settings).isEmpty();
    TopicReader journal = TopicReader.open(settings, topics.journal());
    opened.add(journal::close);
    deleted.note(journal);
    SortedMap<String, FleetStart> starts = new TreeMap<>();
    chains.forEach((id, chain) -> chain.start(deleted).ifPresent(start -> starts.put(id, start)));
    IntToLongFunction cut =
        partition -> abandoned ? Long.MAX_VALUE : standing.decided().getOrDefault(partition, 0L);
    return new BrokerHistory(
        checkpoints,
        decisions,
        new JournalCursor(journal, selection, chains, cut, allMarked),
        new Coverage(selection, deleted.positions(), starts),
        () -> input.unjournaled(abandoned, selection.until()));
  }

  /** A task marks all its fleets at once, so a partition with one mark has one for each. */
  private boolean isAllMarked(DecidedOffsets.Standing standing) {
    if (selection.fleet() != null) {
      return standing.marks().containsKey(selection.fleet());
    }
    Set<Integer> marked = new HashSet<>();
    standing.marks().values().forEach(mark -> marked.add(mark.partition()));
    return !marked.isEmpty()
        && standing.decided().entrySet().stream()
            .allMatch(cut -> cut.getValue() == 0 || marked.contains(cut.getKey()));
  }

  private void readCheckpoints(Cluster cluster, Checkpoints checkpoints, boolean allMarked) {
    String topic = topics.checkpoints();
    String without = ", so each fleet is read from its first event";
    try {
      if (cluster.describe(topic).isEmpty()) {
        if (selection.since() != null) {
          warnings.accept("Kafka has no topic " + topic + without);
        }
        return;
      }
      try (TopicReader reader = TopicReader.openSettled(settings, topic)) {
        deleted.note(reader);
        checkpoints.read(reader, deleted, allMarked);
      }
    } catch (AuthorizationException | BrokerException e) {
      // One may be allowed to describe a topic, and only then be refused its records.
      if (e instanceof BrokerException failure && !failure.isUnauthorized()) {
        throw e;
      }
      warnings.accept("topic " + topic + " may not be read" + without);
    }
  }

  /** Records are found by their time. If that misses some, a clock was wrong: read them all. */
  private Decisions readDecisions(Map<String, FleetChain> chains, boolean allMarked) {
    if (selection.since() != null && allMarked) {
      Instant from =
          chains.values().stream()
              .map(FleetChain::firstDecision)
              .min(Comparator.naturalOrder())
              .orElse(Instant.EPOCH);
      Instant since = selection.since();
      Decisions recent =
          Decisions.read(
              settings, registry, selection, chains, deleted, from.isBefore(since) ? from : since);
      if (chains.values().stream().noneMatch(FleetChain::lacksDecisions)) {
        return recent;
      }
      recent.close();
    }
    return Decisions.read(settings, registry, selection, chains, deleted, Instant.EPOCH);
  }
}
