package dev.minmove.audit;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.InputException;
import dev.minmove.format.json.Json;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Alters one fleet's record in one place, and says whether {@code docs/audit.md} promises that an
 * audit finds it without the digest.
 */
final class Forger {
  /** The ways to alter a record. */
  enum Trick {
    DROP,
    REPEAT,
    ADD,
    REORDER,
    CHANGE_A_FIELD,
    RELABEL,
    CHANGE_A_STATE
  }

  /** An altered record. */
  record Forgery(List<Item> items, String what, boolean promised) {}

  /** What the daemon's clock did, which an audit takes on trust. */
  private static final Set<NoticeType> TRUSTED =
      EnumSet.of(NoticeType.SEARCH_CUT, NoticeType.BACKLOG_STARTED, NoticeType.BACKLOG_ENDED);

  private static final String CHECKED_OF_AN_EARLIER_ENGINE =
      "/(plan|notice)/(journalOffset|engineVersion|fleet)|/notice/plan"
          + "|/plan/(id|cost|moves/\\d+/(job|from|to))";
  private static final String CHECKED_OF_A_CHECKPOINT =
      "/checkpoint/(fleet|journalOffset|engineVersion|inBacklog|stretch/(?!since).*)";

  private final List<Item> genuine;
  private final Random random;

  Forger(List<Item> genuine, Random random) {
    this.genuine = genuine;
    this.random = random;
  }

  /** Returns an altered record, unless the trick does not fit the place that was drawn. */
  Optional<Forgery> forge(Trick trick) {
    List<Item> items = new ArrayList<>(genuine);
    // Checkpoints and plans are few, and would otherwise hardly be met.
    int kind = trick == Trick.CHANGE_A_STATE ? 0 : random.nextInt(6);
    int at = draw(kind == 0 ? Records.CHECKPOINT : kind <= 2 ? Records.PLAN : item -> true);
    if (at < 0) {
      return Optional.empty();
    }
    boolean promised;
    try {
      promised =
          switch (trick) {
            case DROP -> drop(items, at);
            case REPEAT -> repeat(items, at);
            case ADD -> add(items, at);
            case REORDER -> reorder(items, at);
            case CHANGE_A_FIELD -> changeAField(items, at);
            case RELABEL -> relabel(items, at);
            case CHANGE_A_STATE -> changeAState(items, at);
          };
    } catch (InputException | IllegalArgumentException e) {
      return Optional.empty(); // No reader would take it.
    }
    int first = Arrays.mismatch(genuine.toArray(), items.toArray());
    return first < 0
        ? Optional.empty()
        : Optional.of(
            new Forgery(
                items,
                "%s at item %s: %s, now %s"
                    .formatted(
                        trick, at, genuine.get(at), items.get(Math.min(first, items.size() - 1))),
                promised));
  }

  private boolean drop(List<Item> items, int at) {
    Item.Placed item = (Item.Placed) items.remove(at);
    if (item instanceof Item.Checkpointed) {
      return items.subList(at, items.size()).stream().anyMatch(Records.CHECKPOINT);
    } else if (item instanceof Item.Journaled) {
      return at < items.size()
          && ((Item.Placed) items.get(at)).journalOffset() == item.journalOffset();
    }
    return isChecked(item);
  }

  private boolean repeat(List<Item> items, int at) {
    items.add(at, items.get(at));
    return isChecked(items.get(at));
  }

  /** Copies an entry to the end, or a decision or checkpoint behind another entry. */
  private boolean add(List<Item> items, int at) {
    Item item = items.get(at);
    int behind = item instanceof Item.Journaled ? items.size() - 1 : draw(Records.ENTRY);
    long offset =
        ((Item.Placed) items.get(behind)).journalOffset()
            + (item instanceof Item.Journaled ? 1 : 0);
    items.add(behind + 1, item);
    Records.edit(
        items,
        behind + 1,
        "",
        tree -> tree.findParent("journalOffset").put("journalOffset", offset));
    return !(item instanceof Item.Journaled) && isChecked(item);
  }

  private boolean reorder(List<Item> items, int at) {
    int next = Math.min(at + 1, items.size() - 1);
    Item one = items.get(at);
    Item other = items.get(next);
    Collections.swap(items, at, next);
    // Plans and notices are in two topics, and have no order between them.
    return (one instanceof Item.Noticed && other instanceof Item.Noticed)
        ? isChecked(one) && isChecked(other)
        : !(one instanceof Item.Planned && other instanceof Item.Noticed);
  }

  private boolean changeAField(List<Item> items, int at) {
    Item item = items.get(at);
    List<String> leaves = new ArrayList<>();
    collectLeaves(Records.tree(item), "", leaves);
    leaves.removeIf(leaf -> leaf.matches("/checkpoint/(state|parts?)"));
    String leaf = leaves.get(random.nextInt(leaves.size()));
    Records.edit(items, at, "", tree -> alter(tree, JsonPointer.compile(leaf)));
    if (item instanceof Item.Checkpointed) {
      return leaf.matches(CHECKED_OF_A_CHECKPOINT);
    }
    return !(item instanceof Item.Journaled)
        && isChecked(item)
        && (isRecomputed(item)
            ? !leaf.endsWith("/elapsedMillis")
            : leaf.matches(CHECKED_OF_AN_EARLIER_ENGINE));
  }

  /** Gives another label to one item, or to all that follow from one entry. */
  private boolean relabel(List<Item> items, int at) {
    List<String> labels = List.of("0", "1", "2", "3", "banana", "1 ", "", "02");
    String label = labels.get(random.nextInt(labels.size()));
    long offset = ((Item.Placed) items.get(at)).journalOffset();
    boolean all = random.nextBoolean();
    for (int i = 0; i < items.size(); i++) {
      if (all ? ((Item.Placed) items.get(i)).journalOffset() == offset : i == at) {
        Records.edit(items, i, "", tree -> Records.relabel(tree, label));
      }
    }
    return true;
  }

  private boolean changeAState(List<Item> items, int at) {
    Records.editState(items, at, state -> state.remove(random.nextInt(state.size())));
    return ((Item.Checkpointed) items.get(at)).header().stretch() != null;
  }

  private static boolean isChecked(Item item) {
    if (!(item instanceof Item.Noticed noticed)) {
      return true;
    }
    NoticeType type = noticed.notice().type();
    return isRecomputed(item)
        ? !TRUSTED.contains(type)
        : type.name().matches("PLAN_.*|FLEET_CREATED|RECOVERED");
  }

  private static boolean isRecomputed(Item item) {
    return Records.tree(item).findPath("engineVersion").asText().equals(Fleet.ENGINE_VERSION);
  }

  private int draw(Predicate<Item> wanted) {
    int[] places =
        IntStream.range(0, genuine.size()).filter(i -> wanted.test(genuine.get(i))).toArray();
    return places.length == 0 ? -1 : places[random.nextInt(places.length)];
  }

  private static void collectLeaves(JsonNode node, String path, List<String> leaves) {
    if (node.isObject()) {
      node.forEachEntry((name, value) -> collectLeaves(value, path + "/" + name, leaves));
    } else if (node.isArray()) {
      IntStream.range(0, node.size())
          .forEach(i -> collectLeaves(node.get(i), path + "/" + i, leaves));
    } else if (!node.isNull()) {
      leaves.add(path);
    }
  }

  private static void alter(JsonNode tree, JsonPointer leaf) {
    JsonNode old = tree.at(leaf);
    Object value;
    if (old.isNumber()) {
      value =
          old.isIntegralNumber()
              ? (Object) (old.longValue() + 1)
              : old.decimalValue().add(BigDecimal.ONE);
    } else if (old.isBoolean()) {
      value = !old.booleanValue();
    } else {
      String text = old.asText();
      value =
          text.matches("\\d{4}-.*Z") ? Instant.parse(text).plusSeconds(1).toString() : text + "x";
    }
    if (tree.at(leaf.head()) instanceof ArrayNode list) {
      list.set(leaf.last().getMatchingIndex(), Json.treeOf(value));
    } else {
      ((ObjectNode) tree.at(leaf.head()))
          .set(leaf.last().getMatchingProperty(), Json.treeOf(value));
    }
  }
}
