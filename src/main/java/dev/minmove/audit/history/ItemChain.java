package dev.minmove.audit.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.format.json.Json;
import dev.minmove.solver.Resources;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/**
 * A SHA-256 chain over items. People keep its head for years, so it is taken of what an item says
 * and not of how a file spells it: fields by name, numbers by value, and nothing for a field that
 * is absent. {@code docs/record-internals.md} defines the bytes.
 */
final class ItemChain {
  private final MessageDigest sha = newSha();
  private final ByteBuffer number = ByteBuffer.allocate(Long.BYTES);
  private byte[] head = new byte[sha.getDigestLength()];

  /** Returns a chain of one item's head. */
  static String headOf(Item item) {
    ItemChain chain = new ItemChain();
    chain.add(item);
    return chain.head();
  }

  /** Returns the head over several chains, which no interleaving of their items changes. */
  static String headOf(SortedMap<String, ItemChain> chains) {
    ItemChain all = new ItemChain();
    chains.forEach(
        (name, chain) -> {
          all.text(name);
          all.sha.update(chain.head);
        });
    return HexFormat.of().formatHex(all.sha.digest());
  }

  void add(Item item) {
    sha.update(head);
    if (item instanceof Item.Journaled entry
        && entry.entry().event().change() instanceof Change.LoadsChanged scrape) {
      addScrape(entry, scrape);
    } else {
      // In an event, false and an empty list differ from an absent field.
      ItemJson.records(item)
          .forEach(record -> value(Json.tree(record), item instanceof Item.Journaled));
    }
    head = sha.digest();
  }

  String head() {
    return HexFormat.of().formatHex(head);
  }

  /** Readings are nearly all of a record, and a tree of them would cost more than their audit. */
  private void addScrape(Item.Journaled item, Change.LoadsChanged scrape) {
    JournalEntry entry = item.entry();
    Event event = entry.event();
    Event empty =
        new Event(
            event.fleet(),
            event.time(),
            event.id(),
            event.more(),
            new Change.LoadsChanged(List.of()),
            event.source());
    Item rest =
        new Item.Journaled(
            item.journalOffset(),
            new JournalEntry(empty, entry.arrival(), entry.origin(), entry.backlog()));
    value(Json.tree(ItemJson.records(rest).get(0)), true);
    for (Change.LoadChanged reading : scrape.loads()) {
      Resources load = reading.load();
      text(reading.job());
      whole(load.size());
      for (int i = 0; i < load.size(); i++) {
        text(load.name(i));
        whole(load.thousandths(i));
      }
    }
  }

  private void value(JsonNode value, boolean keepsEmpty) {
    if (value.isObject()) {
      sha.update((byte) '{');
      value
          .propertyStream()
          .filter(field -> says(field.getValue(), keepsEmpty))
          .sorted(Map.Entry.comparingByKey())
          .forEach(
              field -> {
                text(field.getKey());
                value(field.getValue(), keepsEmpty);
              });
      sha.update((byte) '}');
    } else if (value.isArray()) {
      sha.update((byte) '[');
      value.forEach(element -> value(element, keepsEmpty));
      sha.update((byte) ']');
    } else if (value.isNumber()) {
      sha.update((byte) '#');
      text(value.decimalValue().stripTrailingZeros().toPlainString());
    } else {
      sha.update((byte) (value.isBoolean() || value.isNull() ? '#' : '"'));
      text(value.asText());
    }
  }

  private static boolean says(JsonNode value, boolean keepsEmpty) {
    boolean empty =
        (value.isContainerNode() && value.isEmpty()) || (value.isBoolean() && !value.asBoolean());
    return !value.isNull() && (keepsEmpty || !empty);
  }

  private void text(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    whole(bytes.length);
    sha.update(bytes);
  }

  private void whole(long value) {
    sha.update(number.putLong(0, value).array());
  }

  private static MessageDigest newSha() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
