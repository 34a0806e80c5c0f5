package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.minmove.fleet.event.Change.LoadChanged;
import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.event.Thresholds;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.event.field.Form;
import dev.minmove.fleet.event.field.ValueType;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.draft.ResourcesDraft;
import dev.minmove.format.draft.ScrapeDraft;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.FieldText;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.LocalTimes;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Resources;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reads declared fields from JSON, by their types. */
public final class FieldReader {
  private static final Map<Form<?>, Vocabulary<Field<?>>> NAMES = new ConcurrentHashMap<>();

  /**
   * Ends the name of the Avro field that holds the map where JSON takes a number or a map. A new
   * branch in the number's union would be unreadable to the schema's earlier versions.
   */
  public static final String BY_RESOURCE = "ByResource";

  private FieldReader() {}

  static Vocabulary<Field<?>> names(String kind, List<Field<?>> fields) {
    Vocabulary<Field<?>> names = new Vocabulary<>(kind, fields, Field::name);
    for (Field<?> field : fields) {

      if (field.type() == ValueType.THRESHOLDS) {
        names.alsoAccept(field.name() + BY_RESOURCE, field);
      }
    }
    return names;
  }

  /** People's files may use a field's other names. In an event those may be the producer's own. */
  static Vocabulary<Field<?>> namesInFiles(List<Field<?>> fields) {
    Vocabulary<Field<?>> names = names("field", fields);
    for (Field<?> field : fields) {
      for (String heading : field.headings()) {
        names.alsoAccept(heading, field);
      }
    }
    return names;
  }

  /** Reads one field's value from a tree. */
  public static Object value(JsonNode tree, Field<?> field) {
    JsonNode object = JsonNodeFactory.instance.objectNode().set(field.name(), tree);
    return JsonInput.read(
        object,
        new ResourcesDraft(),
        in -> {
          in.nextKey();
          return value(in, field);
        });
  }

  /** Reads the fields of the object at the cursor. */
  static FieldValues fields(JsonInput in, Vocabulary<Field<?>> names) throws IOException {
    FieldValues values = new FieldValues();
    List<Field<?>> seen = new ArrayList<>();
    for (Field<?> field; (field = in.nextField(names, seen)) != null; ) {
      if (field.type() == ValueType.THRESHOLDS && values.get(field) != null) {
        throw new InputException("is given twice; keep one");
      }
      values.put(field, value(in, field));
    }
    return values;
  }

  /** Reads the object at the cursor as a whole record. */
  static <R> R record(JsonInput in, Form<R> form) throws IOException {
    long line = in.line();
    return whole(
        in,
        line,
        form,
        fields(in, form, NAMES.computeIfAbsent(form, key -> namesInFiles(key.fields()))));
  }

  /** Reads the fields of the object at the cursor, which is meant as a record of this form. */
  static FieldValues fields(JsonInput in, Form<?> form, Vocabulary<Field<?>> names)
      throws IOException {
    if (!in.at(JsonToken.START_OBJECT)) {
      String needs = String.join(" and ", form.required().stream().map(Field::name).toList());
      throw in.unexpected("a " + form.noun() + ", an object with " + needs + ",");
    }
    return fields(in, names);
  }

  /** Makes a record of fields that were read from this line on. */
  static <R> R whole(JsonInput in, long line, Form<R> form, FieldValues values) {
    List<Field<?>> required = form.required();
    for (Field<?> field : required) {
      if (values.get(field) == null) {
        throw in.fault(line, field.name(), missing(form, values.get(required.get(0))));
      }
    }
    try {
      return form.whole(values);
    } catch (IllegalArgumentException contradiction) {
      throw new InputException(String.valueOf(contradiction.getMessage()), contradiction)
          .at(in.source(), line, null);
    }
  }

  private static String missing(Form<?> form, @Nullable Object id) {
    return id instanceof String name
        ? "is missing from "
            + form.noun()
            + " "
            + Text.quote(name)
            + "; give a number, or one for each resource"
        : "is missing; every " + form.noun() + " needs one";
  }

  private static Object value(JsonInput in, Field<?> field) throws IOException {
    return switch (field.type()) {
      case TIME -> in.time();
      case LOAD -> in.resources(field == InventoryFields.LOAD ? Amount.READING : Amount.LOAD);
      case CAPACITY -> in.resources(Amount.CAPACITY);
      case FACTORS -> Scalars.factors(in.resources(Amount.CAPACITY));
      case LABELS -> in.map("a map from label to value", in::text);
      case LABEL_CHOICES -> in.map("a map from label to values", () -> Scalars.names(in.texts()));
      case LABEL_COUNTS ->
          in.map(
              "a map from label to number, such as {\"server\": 1},",
              () -> Scalars.whole(in.text(), 1, DecimalMark.PROBABLY_POINT));
      case NAMES -> Scalars.names(in.texts().stream().map(Scalars::id).toList());
      case DAYS -> LocalTimes.days(in.texts());
      case THRESHOLDS -> thresholds(in);
      case SCRAPE -> scrape(in);
      case RECORDS -> in.list(InputLimits.MAX_ENTRIES, () -> record(in, field.items()));
      default -> FieldText.parse(field, in.text(), DecimalMark.PROBABLY_POINT);
    };
  }

  private static Thresholds thresholds(JsonInput in) throws IOException {
    JsonInput.Reading<Double> fraction = () -> Scalars.fraction(in.text());
    if (!in.at(JsonToken.START_OBJECT)) {
      return Thresholds.all(fraction.read());
    }
    Map<String, Double> each = in.map("a map from resource to fraction", fraction);
    // Avro's JSON encoding wraps a single fraction in the name of its type.
    Double wrapped = each.size() == 1 ? each.get("double") : null;
    return wrapped == null ? Thresholds.each(each) : Thresholds.all(wrapped);
  }

  private static List<LoadChanged> scrape(JsonInput in) throws IOException {
    in.expect(JsonToken.START_OBJECT, "a map from job to load");
    ScrapeDraft scrape = new ScrapeDraft(128);
    String job = in.nextKey();
    if (in.wrapsMap(job)) {
      // Avro's wrapper holds maps, whereas a job that is called "map" holds amounts.
      String inner = in.nextKey();
      if (inner == null || in.at(JsonToken.START_OBJECT)) {
        return in.closeWrapper(scrapeFrom(in, inner, scrape));
      }
      scrape.add("map", in.resourcesFrom(inner, Amount.READING));
      job = in.nextKey();
    }
    return scrapeFrom(in, job, scrape);
  }

  private static List<LoadChanged> scrapeFrom(
      JsonInput in, @Nullable String first, ScrapeDraft scrape) throws IOException {
    for (String job = first; job != null; job = in.nextKey()) {
      long gaps = in.gaps();
      Resources load = in.unwrappedResources(Amount.READING);
      if (load.size() > 0 || in.gaps() == gaps) {
        scrape.add(job, load);
      }
    }
    return scrape.build();
  }
}
