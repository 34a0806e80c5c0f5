package dev.minmove.connect.proxmox;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.connect.PlatformException;
import dev.minmove.connect.executor.MoveRequest;
import dev.minmove.connect.http.HttpEndpoint;
import dev.minmove.format.Text;
import dev.minmove.format.platform.proxmox.ProxmoxGuest;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A migration that has been asked for, or may have been. Only the sight of the guest on its target
 * is success: the task of an HA guest ends as soon as the request is queued.
 */
final class FollowedMigration {
  private final ProxmoxApi api;
  private final GuestFinder guests;
  private final MoveRequest order;
  private final String source;
  private final Duration patience;
  private @Nullable String task;
  private boolean sawMigration;
  private boolean atRest;
  private long atRestSinceNanos;
  private String outcome = "";

  /**
   * Starts following, without asking anything yet.
   *
   * @param task null if its id never arrived
   * @param patience how long the HA manager may take to begin, and the statistics to catch up
   */
  FollowedMigration(
      ProxmoxApi api, MoveRequest order, String source, @Nullable String task, Duration patience) {
    this.api = api;
    this.order = order;
    this.source = source;
    this.task = task;
    this.patience = patience;
    guests = new GuestFinder(api);
  }

  /** Returns whether the guest runs on its target, and false while that may still come about. */
  boolean hasArrived() throws InterruptedException {
    ProxmoxGuest guest;
    try {
      guest = lookIfAtRest();
    } catch (PlatformException noAnswer) {
      // The migration goes on whether or not the API answers.
      if (Instant.now().isAfter(order.deadline())) {
        throw noAnswer;
      }
      return false;
    }
    if (guest == null) {
      atRest = false;
      return false;
    }
    if (guest.node().equals(order.to()) && !guest.isStopped() && !guest.isUnknown()) {
      return true;
    }
    if (!atRest) {
      atRest = true;
      atRestSinceNanos = System.nanoTime();
    }
    boolean mayStillCome =
        guest.node().equals(order.to())
            || (guest.node().equals(source) && !sawMigration && outcome.isEmpty());
    if (mayStillCome && System.nanoTime() - atRestSinceNanos < patience.toNanos()) {
      return false;
    }
    throw new PlatformException(failure(guest));
  }

  /** Returns null while a task runs, or the guest is on its way. */
  private @Nullable ProxmoxGuest lookIfAtRest() throws InterruptedException {
    PlatformException silence = null;
    try {
      if (isTaskRunning()) {
        return null;
      }
    } catch (PlatformException e) {
      silence = e;
    }
    ProxmoxGuest guest = guests.require(order.job());
    if (guest.isMigrating()) {
      sawMigration = true;
      return null;
    }
    // The source may be switched off once it is empty: the guest's arrival settles the matter.
    if (silence != null && !(guest.node().equals(order.to()) && guest.isRunning())) {
      throw silence;
    }
    return guest;
  }

  private boolean isTaskRunning() throws InterruptedException {
    if (task == null) {
      return outcome.isEmpty() && guests.hasMigrationTask(source, order.job());
    }
    JsonNode status =
        api.get(ProxmoxApi.nodePath(source) + "/tasks/" + HttpEndpoint.encode(task) + "/status")
            .data();
    if (!status.path("status").asText().equals("stopped")) {
      return true;
    }
    String exit = status.path("exitstatus").asText();
    if (!exit.equals("OK") && !exit.startsWith("WARNINGS")) {
      outcome = "; its task ended with " + Text.quote(exit) + ", see the log of " + task;
    }
    task = null;
    return false;
  }

  private String failure(ProxmoxGuest guest) {
    String where =
        guest.node().equals(order.to())
            ? " is on " + guest.node() + ", but does not run there"
            : (guest.node().equals(source) ? " stayed on " : " went to ") + guest.node();
    String why =
        outcome.isEmpty() && guest.isManaged()
            ? "; the HA manager's log says why (state '" + guest.haState() + "')"
            : outcome;
    return Text.printable("guest " + guest.id() + where + why);
  }
}
