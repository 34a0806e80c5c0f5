package dev.minmove.format.csv;

import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.format.value.Vocabulary;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes labels of columns such as {@code cluster}, which both tables have, and {@code rack}. */
final class SharedLabels {
  /** Places, which are labels even where they are numbered, or only the servers have them. */
  private static final Pattern PLACE =
      Pattern.compile(
          "(cluster|rack|zone|site|region|room|chassis|dc|datacent(er|re)|availabilityzone|az)(name|id)?");

  private static final Pattern REMARK =
      Pattern.compile("notes?|comments?|remarks?|description|annotation|tags?");

  private SharedLabels() {}

  /** Claims the columns that are labels, but for those that the user has named as resources. */
  static void claim(
      Sheet servers,
      FieldColumns serverFields,
      Sheet jobs,
      FieldColumns jobFields,
      List<String> resources) {
    for (int column : servers.unread()) {
      String heading = servers.heading(column);
      String folded = Vocabulary.fold(heading);
      boolean place = PLACE.matcher(folded).matches();
      if (resources.stream().map(Vocabulary::fold).anyMatch(folded::equals)
          || REMARK.matcher(folded).matches()) {
        continue;
      }
      int twin =
          jobs.unread().stream()
              .filter(each -> Vocabulary.fold(jobs.heading(each)).equals(folded))
              .findFirst()
              .orElse(-1);
      boolean required = twin >= 0 && isRequirement(servers, column, jobs, twin, place);
      String label = heading.toLowerCase(Locale.ROOT);
      if (place && twin >= 0 && !required) {
        jobs.warn(jobs.claim(twin), "has none of the servers' values, so it is ignored");
      }
      if (place || required) {
        serverFields.add(column, InventoryFields.LABELS, label);
      }
      if (required) {
        jobFields.add(twin, InventoryFields.REQUIRES, label);
        jobs.warn(
            twin,
            "is in both tables, so a job moves only to servers with the same value; remove the column if it need not");
      }
    }
  }

  /** Where jobs have words that no server has, such as their own system, the two columns differ. */
  private static boolean isRequirement(
      Sheet servers, int column, Sheet jobs, int twin, boolean place) {
    Set<String> offered = servers.cells(column).collect(Collectors.toSet());
    return place
        ? jobs.cells(twin).anyMatch(offered::contains)
        : servers.holdsWords(column)
            && jobs.holdsWords(twin)
            && jobs.cells(twin).allMatch(offered::contains);
  }
}
