package dev.minmove.fleet.event;

import java.time.Duration;

/** The stated limits. They bound a fleet's memory and the size of every record that it stores. */
public final class Limits {
  /** Fleets on one partition of the journal. */
  public static final int MAX_FLEETS_PER_PARTITION = 10_000;

  /** Servers in one fleet, counting those that only a job has named. */
  public static final int MAX_SERVERS = 25_000;

  /** Jobs in one fleet. */
  public static final int MAX_JOBS = 250_000;

  /** Groups in one fleet. */
  public static final int MAX_GROUPS = 50_000;

  /** Jobs in one group. */
  public static final int MAX_GROUP_MEMBERS = 25_000;

  /** Groups that one job is in. */
  public static final int MAX_GROUPS_PER_JOB = 64;

  /** Taints on one server, or tolerated by one job. */
  public static final int MAX_TAINTS = 64;

  /** Characters in all the labels and values among which one job chooses, or that it avoids. */
  public static final int MAX_CHOICES_LENGTH = 65_536;

  /** Stretches of quiet hours in a policy. */
  public static final int MAX_QUIET_HOURS = 32;

  /** Resource names in one fleet. */
  public static final int MAX_RESOURCES = 32;

  /** Characters in the id of a fleet, server, job, group or event, and in any other name. */
  public static final int MAX_ID_LENGTH = 512;

  /** Characters in a plan's id, which is its fleet's id and a number. */
  public static final int MAX_PLAN_ID_LENGTH = MAX_ID_LENGTH + 20;

  /** Characters in a resource's name. */
  public static final int MAX_RESOURCE_NAME_LENGTH = 128;

  /** Labels on one server, or required by one job. */
  public static final int MAX_LABELS = 64;

  /** Characters in all the keys and values of those labels. */
  public static final int MAX_LABELS_LENGTH = 4_096;

  /** Server types in a policy. */
  public static final int MAX_SERVER_TYPES = 32;

  /** A retry is dropped if its id is among this many latest ids of its fleet. */
  public static final int REMEMBERED_EVENT_IDS = 10_000;

  /** Unknown jobs whose readings are named in a fleet's notices in one day. */
  public static final int MAX_UNKNOWN_JOBS = 5_000;

  /** Servers, and jobs, that one notice names. */
  public static final int MAX_NAMES_PER_NOTICE = 500;

  /** The greatest {@code timeLimit}: a search must end well within a Kafka transaction. */
  public static final Duration MAX_TIME_LIMIT = Duration.ofSeconds(10);

  /** The greatest of the policy's other durations. */
  public static final Duration MAX_DURATION = Duration.ofDays(365);

  /** How far an event's time may lie ahead of its arrival and still be believed. */
  public static final Duration MAX_CLOCK_SKEW = Duration.ofMinutes(1);

  private Limits() {}
}
