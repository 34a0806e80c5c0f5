package dev.minmove.connect.prometheus;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.feed.Feed;
import dev.minmove.connect.feed.Observation;
import dev.minmove.connect.http.HttpEndpoint;
import dev.minmove.connect.settings.Secret;
import dev.minmove.connect.settings.Section;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Limits;
import dev.minmove.solver.Resources;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Asks Prometheus, or anything with its query API, for the jobs' loads: one query a resource. */
public final class PrometheusFeed implements Feed {
  private static final Duration DEFAULT_EVERY = Duration.ofSeconds(30);
  private static final long MISSING = -1;

  private final HttpEndpoint endpoint;
  private final Duration every;
  private final List<String> jobLabels;
  private final SortedMap<String, String> queries = new TreeMap<>();
  private final @Nullable Secret token;
  private final @Nullable String username;
  private final @Nullable Secret password;

  public PrometheusFeed(Section section) {
    endpoint = new HttpEndpoint(section);
    section.allow(
        "queries",
        "jobLabel",
        "every",
        "tokenFile",
        "tokenEnv",
        "username",
        "passwordFile",
        "passwordEnv");
    if (endpoint.url().getPath().matches(".*/(api/v1(/query)?|graph)/?")) {
      throw section.fault("url", "must be the server's own address, without /api/v1 or /graph");
    }
    every = section.duration("every", DEFAULT_EVERY);
    jobLabels = section.oneOrMore("jobLabel");
    readQueries(section);
    token = section.optionalSecret("token");
    username = section.optional("username", text -> text);
    password = username == null ? section.optionalSecret("password") : section.secret("password");
    if (password != null && (username == null || token != null)) {
      throw section.fault("give a username with the password, or else only a token");
    }
  }

  private void readQueries(Section feed) {
    Section section = feed.section("queries");
    for (String resource : section.keys()) {
      if (resource.isBlank() || resource.length() > Limits.MAX_RESOURCE_NAME_LENGTH) {
        throw section.fault(resource, "must be a resource's name, such as cpu");
      }
      queries.put(resource, section.text(resource));
    }
    if (queries.isEmpty() || queries.size() > Limits.MAX_RESOURCES) {
      throw feed.fault(
          "queries", "needs 1 to " + Limits.MAX_RESOURCES + " lines such as 'cpu: QUERY'");
    }
  }

  @Override
  public Duration every() {
    return every;
  }

  @Override
  public Set<String> measures() {
    return queries.keySet();
  }

  @Override
  public Observation observe() throws InterruptedException {
    Instant time = Instant.now();
    List<String> notes = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    List<String> resources = List.copyOf(queries.keySet());
    Map<String, long[]> amounts = new LinkedHashMap<>();
    int index = 0;
    for (Map.Entry<String, String> query : queries.entrySet()) {
      int column = index++;
      String about = "query " + query.getKey() + ": ";
      // A server that does not answer fails the whole, and is not asked the other queries.
      HttpEndpoint.HttpAnswer answer = endpoint.send(request(query.getValue()));
      try {
        QueryAnswer result = new QueryAnswer(answer, jobLabels);
        result.notes().forEach(note -> notes.add(about + note));
        result
            .amounts()
            .forEach(
                (job, amount) ->
                    amounts.computeIfAbsent(job, same -> missing(resources.size()))[column] =
                        amount);
      } catch (PlatformException e) {
        faults.add(about + e.getMessage());
      }
    }
    if (amounts.isEmpty()) {
      throw new PlatformException(String.join("; ", faults));
    }
    return new Observation.LoadsOnly(loads(resources, amounts), time, notes, faults);
  }

  private HttpRequest.Builder request(String query) {
    HttpRequest.Builder request = endpoint.post("/api/v1/query", Map.of("query", query));
    if (token != null) {
      request.header("Authorization", "Bearer " + token.value());
    } else if (password != null) {
      byte[] pair = (username + ":" + password.value()).getBytes(UTF_8);
      request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
    }
    return request;
  }

  private static long[] missing(int resources) {
    long[] amounts = new long[resources];
    Arrays.fill(amounts, MISSING);
    return amounts;
  }

  private static List<Change.LoadChanged> loads(List<String> resources, Map<String, long[]> byJob) {
    Resources all = named(resources, new long[resources.size()]);
    List<Change.LoadChanged> loads = new ArrayList<>(byJob.size());
    byJob.forEach(
        (job, amounts) -> {
          boolean whole = Arrays.stream(amounts).noneMatch(amount -> amount == MISSING);
          loads.add(
              new Change.LoadChanged(
                  job, whole ? all.withThousandths(amounts) : named(resources, amounts)));
        });
    return loads;
  }

  private static Resources named(List<String> resources, long[] amounts) {
    Map<String, Long> present = new HashMap<>();
    for (int i = 0; i < amounts.length; i++) {
      if (amounts[i] != MISSING) {
        present.put(resources.get(i), amounts[i]);
      }
    }
    return Resources.ofThousandths(present);
  }
}
