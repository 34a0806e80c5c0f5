package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.EOFException;
import java.io.IOException;
import java.util.Objects;
import java.util.regex.Pattern;

/** Rewords a parser's complaint for a person who has never heard of the parser. */
public final class SyntaxErrors {
  private static final int MAX_LENGTH = 200;
  private static final Pattern INTERNALS =
      Pattern.compile(
          " \\((?:start marker|for \\w+ starting) at \\[Source.*|, from `[^`]*`|: enable `.*"
              + "| \\(code \\d+[^)]*\\)");

  private SyntaxErrors() {}

  public static String describe(IOException failure) {
    if (!(failure instanceof JsonProcessingException syntax)) {
      return "cannot be read: "
          + (failure instanceof EOFException ? "it is cut off" : failure.getMessage());
    }
    String said = Objects.requireNonNullElse(syntax.getOriginalMessage(), "");
    String reason = INTERNALS.matcher(said).replaceAll("").strip();
    if (failure instanceof StreamConstraintsException) {
      return "past a limit on input: " + reason;
    }
    if (reason.startsWith("Unexpected end-of-input")) {
      reason = "it ends in the middle of a value; is it cut off, or a bracket or quote not closed?";
    } else if (reason.length() > MAX_LENGTH) {
      reason = reason.substring(0, MAX_LENGTH) + "...";
    }
    return "not valid JSON: " + reason;
  }
}
