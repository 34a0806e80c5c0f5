package dev.minmove.kafka.daemon;

import static org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.REPLACE_THREAD;
import static org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.SHUTDOWN_CLIENT;

import dev.minmove.format.InputException;
import dev.minmove.format.registry.RegistryUnavailableException;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.Failures;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.daemon.watch.DiskSpace;
import dev.minmove.kafka.daemon.watch.Holdup;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.MemberToRemove;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KafkaStreams.State;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the stream, replaces a thread that met a passing fault, and ends the daemon on any other.
 */
final class Supervisor {
  private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);

  /** Time for the longest search and a commit, within Kubernetes' default grace of 30 s. */
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);

  private final KafkaSettings settings;
  private final String instanceId;
  private final DiskSpace disk;

  /** Completes when the daemon should stop: empty if it was asked to, or else with the reason. */
  private final CompletableFuture<Optional<RuntimeException>> end = new CompletableFuture<>();

  private final CompletableFuture<Void> firstRunning = new CompletableFuture<>();
  private final RestoreProgress restores = new RestoreProgress();
  private volatile State state = State.CREATED;
  private volatile boolean sourceMissing;

  Supervisor(KafkaSettings settings, String instanceId, DiskSpace disk) {
    this.instanceId = instanceId;
    this.disk = disk;
    this.settings = settings;
  }

  /**
   * Starts the stream, and returns what stops it.
   *
   * @param whenClosed runs if it stops in good order
   */
  AutoCloseable start(KafkaStreams streams, Runnable whenClosed) {
    streams.setUncaughtExceptionHandler(this::threadFailed);
    streams.setStateListener(this::stateChanged);
    streams.setGlobalStateRestoreListener(restores);
    streams.start();
    return () -> close(streams, whenClosed);
  }

  boolean isLive() {
    return end.getNow(Optional.empty()).isEmpty();
  }

  /** Returns whether every task is restored and at work. */
  boolean isRunning() {
    return state == State.RUNNING && !end.isDone();
  }

  /** Says why the stream is not running. */
  Optional<Holdup> holdup() {
    long left = restores.offsetsLeft();
    if (end.isDone()) {
      return Optional.of(Holdup.routine("the daemon is stopping"));
    } else if (isRunning()) {
      return Optional.empty();
    }
    return Optional.of(
        Holdup.routine(
            left > 0
                ? "fleets are being restored, with %s offsets of their changelogs left to read"
                    .formatted(left)
                : "the group %s is sharing out the partitions, and their stores are being opened"
                    .formatted(settings.topics().applicationId())));
  }

  void requestStop() {
    end.complete(Optional.empty());
  }

  void fail(RuntimeException reason) {
    end.complete(Optional.of(reason));
  }

  boolean awaitRunning() {
    CompletableFuture.anyOf(firstRunning, end).join();
    if (end.isDone()) {
      awaitEnd();
    }
    return !end.isDone();
  }

  void awaitEnd() {
    Optional<RuntimeException> failure = end.join();
    if (failure.isPresent()) {
      throw failure.get();
    }
  }

  private void stateChanged(State next, State previous) {
    LOG.debug("The stream is {}", next);
    state = next;
    if (next == State.RUNNING) {
      firstRunning.complete(null);
    } else if (next == State.ERROR || next == State.NOT_RUNNING) {
      fail(new DaemonFailure("the stream has stopped"));
    }
  }

  private StreamThreadExceptionResponse threadFailed(Throwable failure) {
    if (!end.isDone() && causes(failure).anyMatch(Supervisor::passes)) {
      LOG.warn("Starting over from the last commit: {}", explain(failure).getMessage());
      return REPLACE_THREAD;
    }
    if (causes(failure).anyMatch(MissingSourceTopicException.class::isInstance)) {
      sourceMissing = true;
    }
    fail(reasonFor(failure));
    return SHUTDOWN_CLIENT;
  }

  private static boolean passes(Throwable cause) {
    return cause instanceof RetriableException
        || cause instanceof RegistryUnavailableException
        || cause instanceof TransactionAbortableException
        || cause instanceof InvalidTxnStateException
        || cause instanceof OutOfOrderSequenceException
        || cause instanceof InvalidPidMappingException;
  }

  private RuntimeException reasonFor(Throwable failure) {
    for (Throwable cause : causes(failure).toList()) {
      if (cause instanceof InputException known) {
        return known;
      } else if (disk.explains(cause)) {
        return new InputException(disk.complaint());
      } else if (cause instanceof FencedInstanceIdException) {
        return new InputException(
            "another instance has joined under this one's id; give each its own --instance-id and"
                + " --data-dir");
      } else if (cause instanceof MissingSourceTopicException) {
        return new InputException(
            "%s or %s was deleted; start again, which creates the first anew and says what to do about the second"
                .formatted(settings.topics().events(), settings.topics().journal()));
      } else if (cause instanceof AuthorizationException
          || cause instanceof AuthenticationException) {
        return explain(failure);
      }
    }
    return new DaemonFailure(String.valueOf(explain(failure).getMessage()));
  }

  private InputException explain(Throwable failure) {
    return Failures.explain(settings, "go on with the stream", failure);
  }

  private static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, cause -> cause != null, Throwable::getCause);
  }

  /** Leaving the group hands the fleets over at once, and not a session timeout later. */
  private void close(KafkaStreams streams, Runnable whenClosed) {
    requestStop();
    boolean closed =
        streams.close(
            CloseOptions.timeout(CLOSE_TIMEOUT)
                .withGroupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP));
    if (closed && isLive()) {
      whenClosed.run();
    } else if (isLive()) {
      LOG.warn("Stopping without a last commit; the next start takes up from the one before");
    }
    if (sourceMissing) {
      leaveGroup();
    }
  }

  /**
   * A stream that has failed stays a member, and the group keeps the error as its assignment. A
   * start within the session timeout would be handed that again, though the topic is back.
   */
  private void leaveGroup() {
    String group = settings.topics().applicationId();
    try (Cluster cluster = ClusterWatch.impatient(settings)) {
      List<MemberToRemove> own =
          cluster.members(group).stream()
              .flatMap(member -> member.groupInstanceId().stream())
              .filter(thread -> thread.matches(Pattern.quote(instanceId) + "-\\d+"))
              .map(MemberToRemove::new)
              .toList();
      if (!own.isEmpty()) {
        RemoveMembersFromConsumerGroupOptions options =
            new RemoveMembersFromConsumerGroupOptions(own);
        Cluster.await(cluster.admin().removeMembersFromConsumerGroup(group, options).all());
      }
    } catch (KafkaException e) {
      LOG.warn("Could not leave the group {}: {}", group, e.getMessage());
    }
  }
}
