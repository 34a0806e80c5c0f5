package dev.minmove.audit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.OutputJson;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Finds the first field in which a recorded decision differs from the recomputed one. */
final class Comparison {
  private static final int MAX_SHOWN = 200;

  /** Measured by the daemon, and no part of a decision. */
  private static final String ELAPSED = "elapsedMillis";

  private Comparison() {}

  static Optional<String> findDifference(Decision recorded, Decision recomputed) {
    return compare(recorded.plans(), recomputed.plans(), Comparison::name, Comparison::tree)
        .or(
            () ->
                compare(
                    recorded.notices(), recomputed.notices(), Comparison::name, Comparison::tree));
  }

  /**
   * Compares only which notices there are, and of which plans: an engine words them its own way.
   */
  static Optional<String> findDifferenceInKind(List<Notice> recorded, List<Notice> expected) {
    return compare(recorded, expected, Comparison::name, notice -> NullNode.instance);
  }

  static String name(Plan plan) {
    return "plan " + plan.id();
  }

  static String name(Notice notice) {
    return "notice " + notice.type() + (notice.plan() == null ? "" : " of plan " + notice.plan());
  }

  private static JsonNode tree(Plan plan) {
    return Json.tree(out -> OutputJson.write(out, plan));
  }

  private static JsonNode tree(Notice notice) {
    return Json.tree(out -> OutputJson.write(out, notice));
  }

  private static <T> Optional<String> compare(
      List<T> recorded, List<T> recomputed, Function<T, String> name, Function<T, JsonNode> tree) {
    if (recorded.equals(recomputed)) {
      return Optional.empty();
    }
    List<String> have = recorded.stream().map(name).toList();
    List<String> want = recomputed.stream().map(name).toList();
    for (int i = 0; i < Math.max(have.size(), want.size()); i++) {
      if (i < want.size() && isScarcer(want.get(i), have, want) && !sameAt(i, have, want)) {
        return Optional.of(want.get(i) + " is missing: the journal leads to it");
      } else if (!sameAt(i, have, want)) {
        String fault =
            i >= want.size() || isScarcer(have.get(i), want, have)
                ? " is extra: the journal does not lead to it"
                : " is out of order";
        return Optional.of(have.get(i) + fault);
      }
      Optional<String> field =
          compare("", tree.apply(recorded.get(i)), tree.apply(recomputed.get(i)));
      if (field.isPresent()) {
        return Optional.of(have.get(i) + " differs in " + field.get());
      }
    }
    return Optional.empty();
  }

  /** Numbers are compared by value, as encodings differ in their trailing zeros. */
  private static Optional<String> compare(String path, JsonNode recorded, JsonNode recomputed) {
    Optional<String> found = Optional.empty();
    if (recorded.isObject() && recomputed.isObject()) {
      for (String field : fields(recorded, recomputed)) {
        String inner = path.isEmpty() ? field : path + "." + field;
        found = found.or(() -> compare(inner, recorded.path(field), recomputed.path(field)));
      }
    } else if (recorded.isArray() && recomputed.isArray()) {
      for (int i = 0; found.isEmpty() && i < Math.max(recorded.size(), recomputed.size()); i++) {
        found = compare(path + "[" + i + "]", recorded.path(i), recomputed.path(i));
      }
    } else if ((recorded.isNumber() && recomputed.isNumber())
        ? recorded.decimalValue().compareTo(recomputed.decimalValue()) != 0
        : !recorded.equals(recomputed)) {
      found =
          Optional.of(path + ": recorded " + show(recorded) + ", recomputed " + show(recomputed));
    }
    return found;
  }

  private static Set<String> fields(JsonNode one, JsonNode other) {
    Set<String> fields = new LinkedHashSet<>();
    one.fieldNames().forEachRemaining(fields::add);
    other.fieldNames().forEachRemaining(fields::add);
    fields.remove(ELAPSED);
    return fields;
  }

  private static boolean sameAt(int index, List<String> one, List<String> other) {
    return index < one.size() && index < other.size() && one.get(index).equals(other.get(index));
  }

  private static boolean isScarcer(String name, List<String> here, List<String> there) {
    return Collections.frequency(here, name) < Collections.frequency(there, name);
  }

  private static String show(JsonNode value) {
    String text =
        value.isMissingNode()
            ? "nothing"
            : value.isNumber()
                ? value.decimalValue().stripTrailingZeros().toPlainString()
                : value.toString();
    return text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text;
  }
}
