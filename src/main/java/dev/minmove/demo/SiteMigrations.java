package dev.minmove.demo;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.executor.MoveRequest;
import dev.minmove.connect.executor.Platform;
import dev.minmove.connect.executor.Whereabouts;
import dev.minmove.fleet.event.Change;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The hosting company's platform, as the executor sees it. Like a webhook's receiver it accepts a
 * move at once and reports its end itself, so a move takes simulated time and holds no thread.
 */
final class SiteMigrations implements Platform {
  private static final int LEAST_MOVE_MILLIS = 1_000;

  private record RunningCopy(MoveRequest request, long endMillis) {}

  private final Hosting hosting;
  private final SimulationOutput outlet;
  private final Random random;

  /** The executor's threads touch only this and the sites' places. */
  private final Queue<MoveRequest> accepted = new ConcurrentLinkedQueue<>();

  private final List<RunningCopy> running = new ArrayList<>();
  private boolean failNext;

  SiteMigrations(Hosting hosting, SimulationOutput outlet, Random random) {
    this.hosting = hosting;
    this.outlet = outlet;
    this.random = random;
  }

  @Override
  public Stopping stopping(MoveRequest request) {
    return Stopping.SEPARATELY;
  }

  @Override
  public Whereabouts locate(MoveRequest request) {
    String server = site(request).server();
    return server == null ? new Whereabouts.Nowhere() : new Whereabouts.OnServer(server);
  }

  @Override
  public void stop(MoveRequest request) {
    site(request).runOn(null);
  }

  @Override
  public Handling move(MoveRequest request) {
    accepted.add(request);
    return Handling.HANDED_OVER;
  }

  @Override
  public Aftermath aftermath(MoveRequest request) {
    return Aftermath.UNKNOWN;
  }

  void failNextMove() {
    failNext = true;
  }

  boolean idle() {
    return running.isEmpty() && accepted.isEmpty();
  }

  void advance(long nowMillis) {
    for (MoveRequest request; (request = accepted.poll()) != null; ) {
      running.add(
          new RunningCopy(
              request, nowMillis + LEAST_MOVE_MILLIS + random.nextInt(LEAST_MOVE_MILLIS)));
    }
    List<RunningCopy> ended =
        running.stream().filter(copy -> copy.endMillis() <= nowMillis).toList();
    running.removeAll(ended);
    ended.forEach(copy -> finish(copy.request()));
  }

  private void finish(MoveRequest move) {
    if (failNext || !hosting.has(move.to())) {
      failNext = false;
      outlet.remark("Moving " + move.job() + " to " + move.to() + " fails: the copy timed out.");
      outlet.send(new Change.MoveFailed(move.plan(), move.job()));
    } else {
      site(move).runOn(move.to());
      outlet.send(new Change.MoveCompleted(move.plan(), move.job()));
    }
  }

  /** Anyone may send events to the demo's fleet, so a plan may name a job that is no site. */
  private Site site(MoveRequest request) {
    Site site = hosting.sitesByName().get(request.job());
    if (site == null) {
      throw new PlatformException("the demo has no such site");
    }
    return site;
  }
}
