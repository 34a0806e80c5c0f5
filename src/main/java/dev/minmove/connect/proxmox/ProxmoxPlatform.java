package dev.minmove.connect.proxmox;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.executor.MoveRequest;
import dev.minmove.connect.executor.Platform;
import dev.minmove.connect.executor.Whereabouts;
import dev.minmove.connect.http.HttpEndpoint;
import dev.minmove.connect.proxmox.ProxmoxApi.ProxmoxReply;
import dev.minmove.connect.settings.Section;
import dev.minmove.format.Text;
import dev.minmove.format.platform.proxmox.MigrationCheck;
import dev.minmove.format.platform.proxmox.ProxmoxGuest;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Migrates machines live, and containers with a restart. It never stops or starts a guest
 * otherwise: one that runs nowhere was stopped on purpose, or is on a node that may still be alive.
 */
public final class ProxmoxPlatform implements Platform {
  /** The HA manager and the statistics each work in rounds of ten seconds. */
  private static final Duration PATIENCE = Duration.ofSeconds(45);

  private static final long FIRST_PAUSE_MILLIS = 50;
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(2);

  /** A move that the HA manager makes of itself, because a partner was asked to move. */
  private record CarriedAlong(String target, Instant until) {}

  private record Resumed(FollowedMigration migration, Instant until) {}

  private final ProxmoxApi api;
  private final GuestFinder guests;
  private final Duration patience;
  private final long longestPauseMillis;
  private final Map<String, CarriedAlong> carried = new ConcurrentHashMap<>();
  private final Map<String, Resumed> resumed = new ConcurrentHashMap<>();

  public ProxmoxPlatform(Section section) {
    this(section, PATIENCE, LONGEST_PAUSE);
  }

  ProxmoxPlatform(Section section, Duration patience, Duration longestPause) {
    longestPauseMillis = longestPause.toMillis();
    api = new ProxmoxApi(section);
    guests = new GuestFinder(api);
    this.patience = patience;
  }

  @Override
  public Stopping stopping(MoveRequest order) throws InterruptedException {
    return guests.require(order.job()).isContainer() ? Stopping.WITHIN_MOVE : Stopping.NEVER;
  }

  @Override
  public Whereabouts locate(MoveRequest order) throws InterruptedException {
    ProxmoxGuest guest = guests.require(order.job());
    String from = order.from();
    if (from != null && guest.isMigrating() && isCarriedAlong(order)) {
      // That is this very move, which is still to be followed to its end.
      return new Whereabouts.OnServer(from);
    }
    if (guest.isMigrating() || guests.hasMigrationTask(guest.node(), guest.id())) {
      return new Whereabouts.InTransit();
    }
    if (guest.isUnknown()) {
      throw new PlatformException("Proxmox cannot tell whether guest " + guest.id() + " runs");
    }
    return guest.isStopped() ? new Whereabouts.Nowhere() : new Whereabouts.OnServer(guest.node());
  }

  @Override
  public Handling move(MoveRequest order) throws InterruptedException {
    String from = order.from();
    if (from == null) {
      throw new PlatformException(
          "guest " + Text.quote(order.job()) + " runs nowhere, and minmove starts no guest");
    }
    try {
      String task = isCarriedAlong(order) ? null : begin(order, from);
      FollowedMigration migration = new FollowedMigration(api, order, from, task, patience);
      long pause = FIRST_PAUSE_MILLIS;
      while (!migration.hasArrived()) {
        pause = Math.min(2 * pause, longestPauseMillis);
        Thread.sleep(pause);
      }
      return Handling.DONE;
    } finally {
      carried.remove(order.job());
    }
  }

  private boolean isCarriedAlong(MoveRequest order) {
    carried.values().removeIf(move -> Instant.now().isAfter(move.until));
    CarriedAlong move = carried.get(order.job());
    return move != null && move.target.equals(order.to());
  }

  /** Returns the task's id, or null if the migration may have begun without one being known. */
  private @Nullable String begin(MoveRequest order, String from) throws InterruptedException {
    ProxmoxGuest guest = guests.require(order.job());
    if (guest.node().equals(order.to()) || isCarriedAlong(order)) {
      return null;
    }
    MigrationCheck check = check(guest, order, from);
    Map<String, String> form = new HashMap<>(Map.of("target", order.to()));
    form.put(guest.isContainer() ? "restart" : "online", "1");
    if (check.hasLocalDisks()) {
      form.put("with-local-disks", "1");
    }
    if (!claim(order, check)) {
      return null;
    }
    try {
      return request(guest, form);
    } catch (PlatformException refused) {
      check.partners().forEach(carried::remove);
      throw refused;
    }
  }

  /** Of partners that move in one wave, only the first asks. */
  private synchronized boolean claim(MoveRequest order, MigrationCheck check) {
    if (isCarriedAlong(order)) {
      return false;
    }
    check.partners().forEach(id -> carried.put(id, new CarriedAlong(order.to(), order.deadline())));
    return true;
  }

  private MigrationCheck check(ProxmoxGuest guest, MoveRequest order, String from)
      throws InterruptedException {
    if (!guest.node().equals(from) || !guest.isRunning()) {
      throw refusal(guest, "it is " + guest.status() + " on " + guest.node());
    }
    if (guest.isContainer() && order.live()) {
      throw refusal(guest, "a container must restart to move; give the job migration: RESTART");
    }
    ProxmoxReply reply = api.get(ProxmoxApi.migratePath(guest));
    MigrationCheck check =
        reply.isUnsupported() ? MigrationCheck.UNASKED : MigrationCheck.of(reply.data());
    if (check.obstacle() != null) {
      throw refusal(guest, "it is a machine " + check.obstacle());
    }
    if (check.unequipped().contains(order.to())) {
      throw refusal(guest, order.to() + " lacks one of its storages or devices");
    }
    if (check.barred().contains(order.to())) {
      throw refusal(guest, "an HA rule keeps it from " + order.to());
    }
    return check;
  }

  private static PlatformException refusal(ProxmoxGuest guest, String reason) {
    return new PlatformException(
        Text.printable("guest " + guest.id() + " was not migrated: " + reason));
  }

  /** A request whose answer is lost is never sent again: what it may have begun is looked for. */
  private @Nullable String request(ProxmoxGuest guest, Map<String, String> form)
      throws InterruptedException {
    ProxmoxReply reply;
    try {
      reply = api.post(ProxmoxApi.migratePath(guest), form);
    } catch (PlatformException e) {
      if (HttpEndpoint.mayHaveArrived(e)) {
        return null;
      }
      throw e;
    }
    if (!reply.isOk() && !reply.isLostOnTheWay()) {
      throw reply.failure();
    }
    try {
      return reply.data().textValue();
    } catch (PlatformException lostOrCutShort) {
      return null;
    }
  }

  /** A request for an HA guest leaves no trace until the manager's next round, so it is awaited. */
  @Override
  public Aftermath aftermath(MoveRequest order) throws InterruptedException {
    resumed.values().removeIf(move -> Instant.now().isAfter(move.until));
    String from = order.from();
    if (from == null || (!resumed.containsKey(order.attempt()) && isAtRest(order, from))) {
      return Aftermath.SEE_WHEREABOUTS;
    }
    FollowedMigration migration =
        resumed.computeIfAbsent(
                order.attempt(),
                attempt ->
                    new Resumed(
                        new FollowedMigration(api, order, from, null, patience), order.deadline()))
            .migration;
    try {
      return migration.hasArrived() ? Aftermath.SUCCEEDED : Aftermath.STILL_RUNNING;
    } catch (PlatformException e) {
      return Aftermath.FAILED;
    }
  }

  private boolean isAtRest(MoveRequest order, String from) throws InterruptedException {
    // The tasks come first: one that ends between the two questions has left its result by then.
    boolean busy = guests.hasMigrationTask(from, order.job());
    ProxmoxGuest guest = guests.require(order.job());
    return !busy && guest.node().equals(from) && !guest.isManaged() && !guest.isMigrating();
  }
}
