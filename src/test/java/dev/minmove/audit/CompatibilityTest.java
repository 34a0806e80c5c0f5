package dev.minmove.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.audit.history.ExportReader;
import dev.minmove.audit.history.ExportWriter;
import dev.minmove.audit.history.History;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.ItemJson;
import dev.minmove.fleet.Fleet;
import dev.minmove.format.json.Json;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericDatumReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds later versions to the records of earlier ones. */
public class CompatibilityTest {
  /** A released version's digest never changes: other decisions need another version. */
  private static final Map<String, String> DIGEST_BY_ENGINE_VERSION =
      Map.of("1", "0931dce4d718014448d308c8");

  private static final Path FIXTURES = Path.of("src/test/resources/exports");

  /** Records a fixture in both forms, under the name given. Released fixtures never change. */
  public static void main(String[] name) throws IOException {
    List<Item> items = Scenario.record(8, 5, 20);
    Records.export(items, FIXTURES.resolve(name[0] + ".avro"));
    Records.export(items, FIXTURES.resolve(name[0] + ".jsonl"));
  }

  static List<Path> fixtures() throws IOException {
    try (Stream<Path> files = Files.list(FIXTURES)) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void aRecordedExportOpensWholeAndPasses(Path fixture) {
    AuditResult result = Audit.of(open(fixture));

    assertThat(result.differences()).isEmpty();
    assertThat(result.fleets().stream().mapToLong(CompatibilityTest::checkedPlans).sum())
        .isPositive()
        .isGreaterThanOrEqualTo(items(fixture).stream().filter(Records.PLAN).count());
  }

  @Test
  void bothFormsOfTheFirstFixtureHoldTheSameItems() {
    assertThat(items(FIXTURES.resolve("version-1.avro")))
        .hasSizeGreaterThan(300)
        .isEqualTo(items(FIXTURES.resolve("version-1.jsonl")));
  }

  @Test
  void avrosOwnReaderTakesTheFirstFixtureWithTodaysSchema() throws IOException {
    Schema today = ExportWriter.schema();
    Path fixture = FIXTURES.resolve("version-1.avro");
    try (DataFileReader<Object> file =
        new DataFileReader<>(fixture.toFile(), new GenericDatumReader<>(today))) {
      assertThat(
              SchemaCompatibility.checkReaderWriterCompatibility(today, file.getSchema())
                  .getResult()
                  .getIncompatibilities())
          .isEmpty();
      assertThat((Iterable<Object>) file).hasSize(items(fixture).size() + 2);
    }
  }

  @Test
  void theEngineDecidesAsItsVersionAlwaysHas() throws NoSuchAlgorithmException {
    MessageDigest sha = MessageDigest.getInstance("SHA-256");
    for (List<Item> record :
        List.of(Scenario.record(3, 6, 40), Scenario.record(4, 40, 20), HardFleets.record())) {
      record.forEach(
          item -> sha.update(Json.text(out -> ItemJson.write(out, item)).getBytes(UTF_8)));
    }
    String digest = HexFormat.of().formatHex(sha.digest(), 0, 12);

    assertThat(digest)
        .withFailMessage(
            """
            These are not the decisions of engine version %s, so audits of its records would fail.
            Raise Fleet.ENGINE_VERSION, run this test again, and add the digest that it then gives to
            DIGEST_BY_ENGINE_VERSION. The digest is now %s""",
            Fleet.ENGINE_VERSION, digest)
        .isEqualTo(DIGEST_BY_ENGINE_VERSION.get(Fleet.ENGINE_VERSION));
  }

  private static long checkedPlans(FleetResult fleet) {
    return fleet.plans(Check.VERIFIED) + fleet.plans(Check.RECOMPUTED);
  }

  private static History open(Path file) {
    return ExportReader.open(Source.of(file, InputOptions.DEFAULT));
  }

  private static List<Item> items(Path file) {
    try (History history = open(file)) {
      return Stream.generate(history::next).takeWhile(Objects::nonNull).toList();
    }
  }
}
