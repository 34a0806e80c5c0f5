package dev.minmove.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import dev.minmove.format.file.Snapshots;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.testing.DaemonProcess;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;

/** A fleet's state, as a daemon tells it over HTTP. */
final class Snapshot {
  private Snapshot() {}

  /** Waits while the fleet is being restored or handed over. */
  static Problem of(DaemonProcess daemon, String fleet) {
    AtomicReference<HttpResponse<String>> answer = new AtomicReference<>();
    daemon
        .process()
        .awaitThat(
            "showing " + fleet,
            () -> {
              answer.set(daemon.get("/api/v1/fleets/" + fleet));
              return answer.get().statusCode() == 200;
            });
    return Snapshots.read(
        Source.of(fleet, answer.get().body().getBytes(UTF_8), InputOptions.DEFAULT));
  }

  static Map<String, Long> loads(DaemonProcess daemon, String fleet) {
    return of(daemon, fleet).jobs().stream().collect(toMap(Job::id, job -> amount(job.load())));
  }

  static long amount(Resources load) {
    return load.thousandths(Resources.DEFAULT_NAME) / 1000;
  }
}
