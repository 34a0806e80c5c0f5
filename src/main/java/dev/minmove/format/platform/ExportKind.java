package dev.minmove.format.platform;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.minmove.format.json.Json;
import dev.minmove.format.platform.vmware.RvToolsExport;
import dev.minmove.format.text.Source;
import java.io.IOException;
import java.io.StringReader;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The kinds of export, told by their first characters. A file's name says nothing. */
enum ExportKind {
  PROXMOX,
  KUBERNETES,
  RVTOOLS;

  private static final String PROXMOX_TYPES =
      "node|qemu|lxc|storage|pool|sdn|network|node-affinity|resource-affinity|group|vm|ct|local";

  /** Returns null for anything else. Uses none of the source up. */
  static @Nullable ExportKind of(Source source) {
    if (WorkbookMarks.isWorkbook(source)) {
      return RVTOOLS;
    }
    if (isJson(source)) {
      return ofJson(content(source));
    }
    String head = content(source);
    if (Pattern.compile("(?m)^[\"']?(?i:servers|jobs)[\"']? *:").matcher(head).find()) {
      return null;
    }
    if (starts(head, "(- +)?[\"']?(apiVersion|kind|items|metadata)[\"']? *:\\s")) {
      return KUBERNETES;
    }
    if (starts(head, "data *:\\s|- +[\\w-]+:\\s")) {
      String type = "(?m)^[- ]+type: +[\"']?(" + PROXMOX_TYPES + ")[\"']?\\s*$";
      return Pattern.compile(type).matcher(head).find() ? PROXMOX : null;
    }
    // The cheap look spares a plain snapshot the loading of another reader.
    boolean likely = Pattern.compile("(?i)cores|power[ _-]?state").matcher(head).find();
    return likely && RvToolsExport.isTable(source) ? RVTOOLS : null;
  }

  static boolean isJson(Source source) {
    return isJson(content(source));
  }

  private static boolean isJson(String content) {
    return content.startsWith("{") || content.startsWith("[") || content.startsWith("/*");
  }

  /** Stops at the end of a first object, since a log on a pipe may be slow to give a second. */
  private static String content(Source source) {
    return withoutPreamble(
        source.head(head -> head.indexOf('}') >= 0 && isJson(withoutPreamble(head))));
  }

  private static String withoutPreamble(String head) {
    String rest = head.stripLeading();
    while (rest.startsWith("#")
        || rest.startsWith("//")
        || rest.startsWith("%YAML")
        || rest.startsWith("---")) {
      int end = rest.indexOf('\n');
      rest = end < 0 ? "" : rest.substring(end).stripLeading();
    }
    return rest;
  }

  private static boolean starts(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).lookingAt();
  }

  /** Goes by the first telling field of the first object. */
  private static @Nullable ExportKind ofJson(String head) {
    try (JsonParser in = Json.parser(new StringReader(head))) {
      boolean listed = in.nextToken() == JsonToken.START_ARRAY;
      if (listed && in.nextToken() != JsonToken.START_OBJECT) {
        return null;
      }
      for (String name; (name = in.nextFieldName()) != null; in.skipChildren()) {
        JsonToken value = in.nextToken();
        if (name.equals("servers") || name.equals("jobs") || name.equals("fleet")) {
          return null;
        }
        if (name.equals("apiVersion")
            || name.equals("items")
            || (name.equals("kind") && in.getText().matches("\\w*List|Node|Pod|Status"))) {
          return KUBERNETES;
        }
        if (name.equals("data")) {
          return value == JsonToken.START_ARRAY || value == JsonToken.VALUE_NULL ? PROXMOX : null;
        }
        if (name.equals("type")) {
          return in.getText().matches(PROXMOX_TYPES) ? PROXMOX : null;
        }
      }
      return null;
    } catch (IOException leftToTheReaderOfSnapshots) {
      return null;
    }
  }
}
