package dev.minmove.kafka.daemon.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import dev.minmove.format.Text;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.streams.errors.TaskCorruptedException;
import org.slf4j.LoggerFactory;

/** Configures Logback, which finds this class as a service. */
public final class Logs extends ContextAwareBase implements Configurator {
  private static final String OWN = "dev.minmove";

  /** A task and its exception's class. Kafka's loggers hand on only the finished text. */
  private static final Pattern FAILED_TASK = Pattern.compile("\\d_\\d+=([\\w.]+)");

  /** The forms of a line. */
  public enum LineFormat {
    TEXT,
    JSON
  }

  /** How much Kafka and the other libraries may say. minmove's own few lines always appear. */
  public enum Detail {
    ERROR,
    WARN,
    INFO,
    DEBUG
  }

  @Override
  public ExecutionStatus configure(LoggerContext context) {
    silence(context);
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /** Sends the log to {@code err}, with each of the secrets blanked out. */
  public static void start(
      PrintWriter err, LineFormat format, Detail detail, Collection<String> secrets) {
    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    LogLines lines = new LogLines(format, secrets);
    AppenderBase<ILoggingEvent> appender =
        new AppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            if (isEarlyRegistration(event) || isOvertakenBatch(event)) {
              return;
            }
            err.println(lines.of(isRoutineRebuild(event) ? rebuilding() : event));
            err.flush();
          }
        };
    appender.setContext(context);
    appender.start();
    Logger root = silence(context);
    root.addAppender(appender);
    root.setLevel(Level.toLevel(detail.name()));
    context.getLogger(OWN).setLevel(detail == Detail.DEBUG ? Level.DEBUG : Level.INFO);
  }

  /** Streams calls a store corrupted, as an error, whenever it was not closed in good order. */
  private static boolean isRoutineRebuild(ILoggingEvent event) {
    String message = event.getFormattedMessage();
    return message != null
        && event.getLoggerName().endsWith(".TaskManager")
        && FAILED_TASK
            .matcher(message)
            .results()
            .map(task -> task.group(1))
            .distinct()
            .toList()
            .equals(List.of(TaskCorruptedException.class.getName()));
  }

  /** The embedded controller may register with itself a moment too soon, and then does it again. */
  private static boolean isEarlyRegistration(ILoggingEvent event) {
    return event.getLoggerName().equals("kafka.server.ControllerApis")
        && String.valueOf(event.getFormattedMessage()).contains("apiKey=CONTROLLER_REGISTRATION");
  }

  /** The embedded broker refuses a batch that overtook another. Its producer sends both again. */
  private static boolean isOvertakenBatch(ILoggingEvent event) {
    return event.getLoggerName().equals("kafka.server.ReplicaManager")
        && event.getThrowableProxy() != null
        && event
            .getThrowableProxy()
            .getClassName()
            .equals(OutOfOrderSequenceException.class.getName());
  }

  private static ILoggingEvent rebuilding() {
    String message = "Local state was not closed in good order; reading it anew from Kafka";
    Logger logger = (Logger) LoggerFactory.getLogger(Logs.class);
    return new LoggingEvent(OWN, logger, Level.INFO, message, null, null);
  }

  /** Says why the daemon ends, as any command would, or as an entry where all must be JSON. */
  public static void lastWords(PrintWriter err, LineFormat format, String message) {
    if (format == LineFormat.JSON) {
      LoggerFactory.getLogger(Logs.class).error("{}", message);
    } else {
      // Other threads may still be failing.
      stop();
      err.println("minmove: " + Text.printable(message));
    }
  }

  /** Silences the log again. */
  public static void stop() {
    silence((LoggerContext) LoggerFactory.getILoggerFactory());
  }

  private static Logger silence(LoggerContext context) {
    Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    root.detachAndStopAllAppenders();
    root.setLevel(Level.OFF);
    context.getLogger(OWN).setLevel(null);
    return root;
  }
}
