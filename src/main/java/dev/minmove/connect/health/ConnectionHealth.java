package dev.minmove.connect.health;

import dev.minmove.connect.health.ConnectionStatus.ConnectionState;
import dev.minmove.connect.health.ConnectionStatus.Role;
import dev.minmove.connect.link.ConnectionRecord;
import dev.minmove.connect.settings.Redactor;
import dev.minmove.format.Text;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the status of one feed or executor, and its log. All that either says passes through here,
 * and loses its secrets. Any thread may call it.
 */
public final class ConnectionHealth {
  private static final Logger LOG = LoggerFactory.getLogger(ConnectionHealth.class);
  private static final Duration REPORT_EVERY = Duration.ofSeconds(15);
  private static final int MAX_MESSAGE_LENGTH = 1_000;
  private static final String INSTANCE = hostName() + ":" + ProcessHandle.current().pid();

  private final String fleet;
  private final Role role;
  private final String type;
  private final String name;
  private final Redactor redactor;
  private ConnectionState state = ConnectionState.STARTING;
  private @Nullable Instant lastSuccess;
  private @Nullable String lastError;
  private @Nullable Instant lastErrorAt;
  private long failures;
  private Instant reportDue = Instant.MIN;

  public ConnectionHealth(String fleet, Role role, String type, String name, Redactor redactor) {
    this.fleet = fleet;
    this.role = role;
    this.type = type;
    this.name = name;
    this.redactor = redactor;
  }

  public synchronized void succeeded(Instant now) {
    if (state == ConnectionState.FAILING && role == Role.FEED) {
      say("works again");
    }
    lastSuccess = now.truncatedTo(ChronoUnit.MILLIS);
    become(ConnectionState.OK);
  }

  /** Records a failure. One that only repeats the last is not logged again. */
  public synchronized void failed(Instant now, String reason) {
    String shown = shown(reason);
    if (state != ConnectionState.FAILING || !shown.equals(lastError)) {
      LOG.warn("{}: {}", this, shown);
      reportDue = Instant.MIN;
    }
    state = ConnectionState.FAILING;
    lastError = shown;
    lastErrorAt = now.truncatedTo(ChronoUnit.MILLIS);
    failures++;
  }

  public synchronized void stopped() {
    become(ConnectionState.STOPPED);
  }

  /** Logs something that is no failure. */
  public void say(String news) {
    LOG.info("{}: {}", this, shown(news));
  }

  public synchronized ConnectionStatus status(Instant now) {
    return new ConnectionStatus(
        fleet,
        role,
        type,
        name,
        state,
        INSTANCE,
        now.truncatedTo(ChronoUnit.MILLIS),
        lastSuccess,
        lastError,
        lastErrorAt,
        failures);
  }

  /** Returns the status to be written, if it has changed or was last written a while ago. */
  public synchronized List<ConnectionRecord> dueRecords(Instant now) {
    if (now.isBefore(reportDue)) {
      return List.of();
    }
    reportDue = now.plus(REPORT_EVERY);
    return List.of(StatusRecords.write(status(now)));
  }

  @Override
  public String toString() {
    return "Fleet %s, %s %s"
        .formatted(Text.printable(fleet), role.name().toLowerCase(Locale.ROOT), name);
  }

  private void become(ConnectionState next) {
    if (state != next) {
      state = next;
      reportDue = Instant.MIN;
    }
  }

  /** Cut only once it is clean, as half a secret would not be recognised. */
  private String shown(String text) {
    String clean = redactor.clean(text);
    return clean.length() > MAX_MESSAGE_LENGTH
        ? clean.substring(0, MAX_MESSAGE_LENGTH) + "..."
        : clean;
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return System.getenv().getOrDefault("HOSTNAME", "localhost");
    }
  }
}
