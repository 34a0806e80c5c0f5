package dev.minmove.format.csv;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.csv.ResourceHeading.Sense;
import dev.minmove.format.draft.ProblemDraft;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.AmountWarnings;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.ResourceHeadings;
import dev.minmove.format.value.Vocabulary;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;

/** Decides which of the columns that nothing else has claimed are resources, and pairs them up. */
final class ResourceMatcher {
  private static final List<Sense> CAPACITY_FIRST =
      List.of(Sense.SIZE, Sense.PLAIN, Sense.USE, Sense.FREE);
  private static final List<Sense> USE_FIRST =
      List.of(Sense.USE, Sense.PLAIN, Sense.SIZE, Sense.FREE);

  /** Proxmox gives a guest's cpu as a share of its maxcpu, which overhead takes a little past 1. */
  private static final long GREATEST_SHARE = 1_200;

  /** The column that stands for a resource, and the others of the same stem. */
  private record Choice(ResourceHeading heading, List<ResourceHeading> siblings) {}

  private final InputOptions options;

  ResourceMatcher(InputOptions options) {
    this.options = options;
  }

  /** Fills in the resources of both tables of a snapshot. */
  void match(Sheet servers, AmountColumns capacities, Sheet jobs, AmountColumns loads) {
    for (int column : servers.unread()) {
      if (options.resources().isEmpty() && isPercentageInUse(servers, column)) {
        servers.warn(servers.claim(column), "is a percentage and no capacity, so it is ignored");
      }
    }
    List<Choice> sizes = choose(servers, CAPACITY_FIRST, List.of());
    requireWanted(servers, sizes);
    List<ResourceHeading> offered = sizes.stream().map(Choice::heading).toList();
    List<Choice> needs = chooseLoads(jobs, offered);
    Map<ResourceHeading, Choice> pairs = pair(offered, needs);
    for (Choice size : sizes) {
      Choice need = pairs.get(size.heading);
      // A unit at the end of a name that both tables share is simply part of the name.
      boolean differ = need != null && !need.heading.isSpeltAs(size.heading);
      String name = differ || !size.siblings.isEmpty() ? size.heading.stem() : size.heading.name();
      if (need != null && size.heading.sense().compareTo(Sense.USE) >= 0) {
        servers.warn(
            size.heading.column(),
            "is taken for the server's whole size, as no other column gives that");
      }
      capacities.add(column(servers, size, name, differ, -1));
      if (need != null) {
        loads.add(column(jobs, need, name, differ, shareOf(jobs, need)));
      }
    }
    requireSome(servers, capacities, "a servers table");
    dropUnpaired(jobs, needs, pairs, offered);
    requireSome(jobs, loads, "a jobs table");
  }

  /** Returns the resources of a log, spelt and counted as the servers do if those are known. */
  AmountColumns match(Sheet log, Set<String> known) {
    Map<ResourceHeading, String> names = new LinkedHashMap<>();
    known.forEach(name -> names.put(ResourceHeading.of(-1, name), name));
    List<ResourceHeading> offered = List.copyOf(names.keySet());
    List<Choice> needs = chooseLoads(log, offered);
    AmountColumns loads = new AmountColumns(log);
    if (known.isEmpty()) {
      requireWanted(log, needs);
      for (Choice need : needs) {
        String name = need.siblings.isEmpty() ? need.heading.name() : need.heading.stem();
        loads.add(column(log, need, name, false, shareOf(log, need)));
      }
    } else {
      Map<ResourceHeading, Choice> pairs = pair(offered, needs);
      pairs.forEach(
          (size, need) -> {
            boolean asItIs = need.heading.isSpeltAs(size) || need.heading.unit(true) == null;
            BigDecimal unit =
                asItIs
                    ? BigDecimal.ONE
                    : unit(log, need.heading, true)
                        .divide(size.factor(true), MathContext.DECIMAL128);
            loads.add(
                new AmountColumns.AmountColumn(
                    need.heading.column(),
                    requireNonNull(names.get(size)),
                    unit,
                    shareOf(log, need)));
          });
      dropUnpaired(log, needs, pairs, offered);
    }
    requireSome(log, loads, "a log");
    return loads;
  }

  /** A capacity in percent is 100 for each server or each core. */
  private static boolean isPercentageInUse(Sheet servers, int column) {
    return servers.heading(column).contains("%")
        && !servers.cells(column).allMatch(cell -> cell.matches("[1-9]\\d*00([.,]0+)?"));
  }

  private List<Choice> chooseLoads(Sheet sheet, List<ResourceHeading> offered) {
    return choose(sheet, options.sizing().allocated() ? CAPACITY_FIRST : USE_FIRST, offered);
  }

  /** Returns one column for each stem, and warns of the columns that are no resource. */
  private List<Choice> choose(Sheet sheet, List<Sense> preference, List<ResourceHeading> offered) {
    Map<String, List<ResourceHeading>> byStem = new LinkedHashMap<>();
    for (int column : sheet.unread()) {
      ResourceHeading heading = ResourceHeading.of(column, sheet.heading(column));
      if (options.resources().isEmpty() ? isResource(sheet, heading, offered) : isWanted(heading)) {
        byStem
            .computeIfAbsent(Vocabulary.fold(heading.stem()), stem -> new ArrayList<>())
            .add(heading);
      }
    }
    List<Choice> choices = new ArrayList<>();
    for (List<ResourceHeading> alike : byStem.values()) {
      alike.sort(Comparator.comparingInt(heading -> preference.indexOf(heading.sense())));
      ResourceHeading best = alike.get(0);
      List<ResourceHeading> siblings = alike.subList(1, alike.size());
      for (ResourceHeading other : siblings) {
        if (other.whole().equals(best.whole())) {
          throw sheet.repeats(other.column());
        }
        sheet.warn(
            other.column(),
            "is no resource of its own; the amounts are those of "
                + Text.quote(sheet.heading(best.column())));
      }
      choices.add(new Choice(best, siblings));
    }
    return choices;
  }

  private static boolean isResource(
      Sheet sheet, ResourceHeading heading, List<ResourceHeading> offered) {
    int column = heading.column();
    if (offered.stream().anyMatch(heading::isSpeltAs)) {
      return true;
    }
    if (ResourceHeadings.isNoResource(sheet.heading(column))) {
      sheet.warn(column, "is no resource, so it is ignored; --resources can make it one");
      return false;
    }
    // Words where amounts belong, or under a misspelt heading, are kept to be refused.
    if (sheet.holdsWords(column)
        && !(heading.sense() == Sense.PLAIN
            && (ResourceHeadings.canonical(heading.stem()).matches("cpu|mem")
                || offered.stream().anyMatch(heading::isSynonymOf)))
        && !FieldColumns.isMisspelt(sheet, column)) {
      sheet.warn(column, "is no known column and holds no amounts, so it is ignored");
      return false;
    }
    return true;
  }

  private boolean isWanted(ResourceHeading heading) {
    return options.resources().stream().anyMatch(name -> isNamedBy(heading, name));
  }

  /** A stem such as mem asks for its size and use, and a heading such as maxmem for just that. */
  private static boolean isNamedBy(ResourceHeading heading, String name) {
    ResourceHeading wanted = ResourceHeading.of(-1, name);
    return heading.isSynonymOf(wanted)
        && (wanted.sense() == Sense.PLAIN || wanted.sense() == heading.sense());
  }

  private void requireWanted(Sheet sheet, List<Choice> found) {
    for (String name : options.resources()) {
      if (found.stream().noneMatch(choice -> isNamedBy(choice.heading, name))) {
        List<String> headings = sheet.unread().stream().map(sheet::heading).toList();
        throw sheet.fault(
            -1,
            "--resources names "
                + Text.quote(name)
                + ", which is no column here; "
                + Vocabulary.suggest(name, headings)
                    .orElse("there are " + String.join(", ", headings)));
      }
    }
  }

  /** Pairs the same spellings first, then the same stems, then synonyms. */
  private static Map<ResourceHeading, Choice> pair(
      List<ResourceHeading> offered, List<Choice> needs) {
    List<BiPredicate<ResourceHeading, ResourceHeading>> tests =
        List.of(
            ResourceHeading::isSpeltAs, ResourceHeading::sharesStem, ResourceHeading::isSynonymOf);
    Map<ResourceHeading, Choice> pairs = new LinkedHashMap<>();
    for (BiPredicate<ResourceHeading, ResourceHeading> alike : tests) {
      for (Choice need : needs) {
        for (ResourceHeading size : offered) {
          if (!pairs.containsValue(need) && alike.test(size, need.heading)) {
            pairs.putIfAbsent(size, need);
          }
        }
      }
    }
    return pairs;
  }

  /** A load that no server lists is refused wherever ignoring it could hide an overload. */
  private static void dropUnpaired(
      Sheet sheet,
      List<Choice> needs,
      Map<ResourceHeading, Choice> pairs,
      List<ResourceHeading> offered) {
    Set<String> names = new TreeSet<>();
    offered.forEach(size -> names.add(size.name()));
    for (Choice need : needs) {
      ResourceHeading heading = need.heading;
      int column = heading.column();
      if (pairs.containsValue(need) || sheet.cells(column).findAny().isEmpty()) {
        continue;
      }
      if (FieldColumns.isMisspelt(sheet, column)) {
        throw sheet.fault(
            column,
            "is an unknown column; " + FieldColumns.suggest(sheet.heading(column)).orElseThrow());
      }
      boolean covered = pairs.keySet().stream().anyMatch(heading::isSynonymOf);
      if (!covered && (pairs.size() < offered.size() || ResourceHeadings.isVital(heading.stem()))) {
        throw sheet.fault(
            column,
            "is read as "
                + ProblemDraft.unknownResource(heading.name(), names)
                + " (--resources names the columns that count)");
      }
      sheet.warn(column, "is ignored, as no server lists it");
    }
  }

  private static AmountColumns.AmountColumn column(
      Sheet sheet, Choice choice, String name, boolean anyUnit, int shareOf) {
    return new AmountColumns.AmountColumn(
        choice.heading.column(), name, unit(sheet, choice.heading, anyUnit), shareOf);
  }

  private static BigDecimal unit(Sheet sheet, ResourceHeading heading, boolean anyUnit) {
    sheet.amounts().explainUnit(requireNonNullElse(heading.unit(anyUnit), ""));
    return heading.factor(anyUnit);
  }

  private static int shareOf(Sheet sheet, Choice need) {
    int column = need.heading.column();
    for (ResourceHeading size : need.siblings) {
      if (need.heading.whole().equals("cpu")
          && size.whole().equals("maxcpu")
          && sheet.cells(column).allMatch(ResourceMatcher::isShare)) {
        sheet.warn(column, "is read as a share of maxcpu, as Proxmox gives it");
        return size.column();
      }
    }
    return -1;
  }

  private static boolean isShare(String cell) {
    try {
      return AmountWarnings.isGap(cell)
          || Amount.LOAD.parse(cell.replace(',', '.'), DecimalMark.POINT) <= GREATEST_SHARE;
    } catch (InputException e) {
      return false;
    }
  }

  private static void requireSome(Sheet sheet, AmountColumns columns, String table) {
    if (columns.last() < 0) {
      throw sheet.fault(-1, table + " needs a column for each resource, such as cpu");
    }
  }
}
