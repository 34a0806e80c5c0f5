package dev.minmove.web.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.Fleet;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.json.Json;
import dev.minmove.kafka.daemon.FleetDirectory;
import dev.minmove.kafka.daemon.FleetDirectory.Holder;
import dev.minmove.kafka.stream.LocalFleets;
import dev.minmove.web.http.ApiException;
import dev.minmove.web.http.ApiException.Code;
import dev.minmove.web.http.Bodies;
import dev.minmove.web.http.Replies;
import dev.minmove.web.report.FleetFigures;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.Supplier;

/** All the fleets of a deployment, whichever instance holds each. */
@Singleton
public final class DeploymentFleets {
  /** Covers a wait for the stream, a wait for a turn to search, the search and its advice. */
  private static final Duration FORWARD_PATIENCE = Duration.ofSeconds(60);

  private static final Duration LIST_PATIENCE = Duration.ofSeconds(5);

  /** Complete unless some fleets are moving, or an instance did not answer. */
  record Listing(Collection<Object> fleets, boolean complete) {}

  private final LocalFleets local;
  private final FleetDirectory directory;
  private final Peers peers;

  DeploymentFleets(LocalFleets local, FleetDirectory directory, Peers peers) {
    this.local = local;
    this.directory = directory;
    this.peers = peers;
  }

  /** Answers here if the fleet is here, and otherwise relays the answer of its holder. */
  public HttpResponse<byte[]> atHolder(
      HttpRequest<?> request, String fleet, Supplier<HttpResponse<byte[]>> answer) {
    Holder holder = directory.holder(fleet);
    if (holder instanceof Holder.Here) {
      return answer.get();
    }
    // In a rebalance two instances may each name the other, so a request hops only once.
    if (holder instanceof Holder.Elsewhere other && !Peers.wasForwarded(request)) {
      try {
        return peers
            .forward(request, Bodies.bytes(request), other.address(), FORWARD_PATIENCE)
            .join();
      } catch (CompletionException e) {
        throw Peers.silent(other.address());
      }
    }
    throw moving();
  }

  /** Reads a fleet that is here. The stream waits for the reader, which should only copy. */
  public <T> T read(String fleet, Function<Fleet, T> reader) {
    return local
        .read(fleet, reader)
        .orElseThrow(
            () ->
                directory.holder(fleet) instanceof Holder.Here
                    ? new ApiException(Code.NOT_FOUND, "there is no fleet " + Text.quote(fleet))
                    : moving());
  }

  /** Lists the fleets of all instances by id; to another instance, only those that are here. */
  public HttpResponse<byte[]> list(HttpRequest<?> request) {
    Optional<SortedSet<String>> others =
        Peers.wasForwarded(request) ? Optional.of(new TreeSet<>()) : directory.otherInstances();
    var asked =
        others.orElseGet(TreeSet::new).stream()
            .map(address -> peers.forward(request, new byte[0], address, LIST_PATIENCE))
            .toList();
    SortedMap<String, Object> fleets = new TreeMap<>();
    local
        .readAll(Fleet::summary)
        .forEach(fleet -> fleets.put(fleet.fleet(), FleetFigures.of(fleet)));
    boolean complete = others.isPresent();
    for (var pending : asked) {
      try {
        HttpResponse<byte[]> answer = pending.join();
        complete &= answer.status() == HttpStatus.OK;
        for (JsonNode fleet : Json.parse(answer.body()).path("fleets")) {
          fleets.putIfAbsent(fleet.path("id").asText(), fleet);
        }
      } catch (CompletionException | InputException e) {
        complete = false;
      }
    }
    return Replies.json(new Listing(List.copyOf(fleets.values()), complete));
  }

  private static ApiException moving() {
    return new ApiException(
        Code.UNAVAILABLE, "the fleet is being restored or moved to another instance; try again");
  }
}
