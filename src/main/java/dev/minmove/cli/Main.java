package dev.minmove.cli;

import dev.minmove.format.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Properties;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code minmove} command. */
@Command(
    name = "minmove",
    description = "Repairs overloaded server fleets with the fewest moves.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      SolveCommand.class,
      ConvertCommand.class,
      ConnectCommand.class,
      SendCommand.class,
      PlansCommand.class,
      ReplayCommand.class,
      ExportCommand.class,
      AuditCommand.class,
      GenerateCommand.class,
      CompletionCommand.class
    })
public final class Main {
  /** Spares {@code solve} the time that it takes to inspect every other command. */
  @Command(
      name = "minmove",
      mixinStandardHelpOptions = true,
      scope = ScopeType.INHERIT,
      versionProvider = Main.Version.class,
      subcommands = SolveCommand.class)
  private static final class SolveAlone {}

  private Main() {}

  public static void main(String[] args) {
    System.exit(
        run(
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            args));
  }

  /** Runs one command line and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine command =
        new CommandLine(args.length > 0 && args[0].equals("solve") ? new SolveAlone() : new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler(Main::reportUsage)
            .setExecutionExceptionHandler(Main::reportFailure);
    int status;
    try {
      status = command.execute(args);
    } catch (OutOfMemoryError e) {
      err.println("minmove: the input is " + InputException.tooLarge(e).getMessage());
      status = ExitStatus.BAD_INPUT;
    }
    out.flush();
    err.flush();
    return status;
  }

  private static int reportUsage(ParameterException problem, String[] args) {
    CommandLine command = problem.getCommandLine();
    PrintWriter err = command.getErr();
    if (args.length == 0) {
      command.usage(err);
    } else {
      err.println("minmove: " + problem.getMessage());
      UnmatchedArgumentException.printSuggestions(problem, err);
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return ExitStatus.BAD_INPUT;
  }

  private static int reportFailure(Exception failure, CommandLine command, ParseResult parsed) {
    if (failure instanceof InputException) {
      command.getErr().println("minmove: " + failure.getMessage());
      return ExitStatus.BAD_INPUT;
    }
    failure.printStackTrace(command.getErr());
    return ExitStatus.FAILURE;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      Properties build = new Properties();
      try (InputStream in = Main.class.getResourceAsStream("/minmove-version.properties")) {
        build.load(Objects.requireNonNull(in));
      }
      return new String[] {"minmove " + build.getProperty("version")};
    }
  }
}
