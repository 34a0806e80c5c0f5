package dev.minmove.fleet.output;

import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.Limits;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One journal entry while it is being decided: what set it off, and what is to go out. */
public final class DecisionInProgress {
  private final String fleet;
  private final String engineVersion;
  private final Event event;
  private final Instant eventTime;
  private final Instant clock;
  private final long offset;
  private final List<Plan> plans = new ArrayList<>();
  private final List<Notice> notices = new ArrayList<>();

  /** The event's time is its own, or the clock's if it has none that can be believed. */
  public DecisionInProgress(
      String fleet,
      String engineVersion,
      Event event,
      Instant eventTime,
      Instant clock,
      long offset) {
    this.fleet = fleet;
    this.engineVersion = engineVersion;
    this.event = event;
    this.eventTime = eventTime;
    this.clock = clock;
    this.offset = offset;
  }

  public Event event() {
    return event;
  }

  public Instant eventTime() {
    return eventTime;
  }

  public long offset() {
    return offset;
  }

  public String engineVersion() {
    return engineVersion;
  }

  public void publish(Plan plan) {
    plans.add(plan);
  }

  /** Starts a notice, which goes out once it is sent. */
  public NoticeBuilder notice(NoticeType type, String message) {
    return new NoticeBuilder(type, message);
  }

  public Decision decision() {
    return plans.isEmpty() && notices.isEmpty()
        ? Decision.NOTHING
        : new Decision(List.copyOf(plans), List.copyOf(notices));
  }

  /** Returns a count with its noun, such as "1 move" or "2 moves". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Returns the first few of some names, for a message. */
  public static String some(List<String> names, int total) {
    List<String> shown = names.subList(0, Math.min(3, names.size()));
    int others = total - shown.size();
    return String.join(", ", shown) + (others > 0 ? " and " + others + " more" : "");
  }

  /** A notice that is being filled in. */
  public final class NoticeBuilder {
    private final NoticeType type;
    private final String message;
    private @Nullable String plan;
    private List<String> servers = List.of();
    private List<String> jobs = List.of();
    private @Nullable Plan proposal;
    private @Nullable ScaleOut scaleOut;
    private @Nullable ScaleIn scaleIn;
    private @Nullable SearchCut searchCut;

    private NoticeBuilder(NoticeType type, String message) {
      this.type = type;
      this.message = message;
    }

    public NoticeBuilder plan(String id) {
      plan = id;
      return this;
    }

    public NoticeBuilder servers(List<String> ids) {
      servers = ids.stream().distinct().limit(Limits.MAX_NAMES_PER_NOTICE).toList();
      return this;
    }

    public NoticeBuilder jobs(List<String> ids) {
      jobs = ids.stream().distinct().limit(Limits.MAX_NAMES_PER_NOTICE).toList();
      return this;
    }

    public NoticeBuilder carrying(Plan proposed) {
      proposal = proposed;
      return plan(proposed.id());
    }

    public NoticeBuilder carrying(ScaleOut advice) {
      scaleOut = advice;
      return this;
    }

    public NoticeBuilder carrying(ScaleIn advice) {
      scaleIn = advice;
      return servers(advice.servers());
    }

    public NoticeBuilder carrying(SearchCut cut) {
      searchCut = cut;
      return this;
    }

    public Notice send() {
      Notice notice =
          new Notice(
              fleet,
              clock,
              offset,
              engineVersion,
              type,
              message,
              plan,
              servers,
              jobs,
              proposal,
              scaleOut,
              scaleIn,
              searchCut);
      notices.add(notice);
      return notice;
    }
  }
}
