package dev.minmove.audit;

import static dev.minmove.audit.Records.FIXTURES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.audit.history.ExportHistory;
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
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericDatumReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds later versions to the records of earlier ones. */
public class CompatibilityTest {
  /** A released version's digest never changes: other decisions need another version. */
  private static final Map<String, String> DIGEST_BY_ENGINE_VERSION =
      Map.of("1", "0931dce4d718014448d308c8", "2", "08a3cf1f36de3227a48bbc2a");

  /** Records a fixture in both forms, under the name given. Released fixtures never change. */
  public static void main(String[] name) throws IOException {
    List<Item> items = Scenario.withCheckpoints(8, 5, 20).items();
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
        .isGreaterThanOrEqualTo(Records.read(fixture).stream().filter(Records.PLAN).count());
  }

  @Test
  void bothFormsOfTheFirstFixtureHoldTheSameItems() {
    assertThat(Records.read(FIXTURES.resolve("version-1.avro")))
        .hasSizeGreaterThan(300)
        .isEqualTo(Records.read(FIXTURES.resolve("version-1.jsonl")));
  }

  /** People keep these lines for years, so no later version may compute other ones. */
  @ParameterizedTest
  @CsvSource({
    "version-1.avro, ccca98b1ef27c2125b13e8f587398fb06cc4e79d92fe92e450676e335d860f0f",
    "engine-1.avro, 700c936d10da03ad1b0ba7344514155bc6a327bee6013bb07bbfdf7d02fd3eb6",
    "engine-1.jsonl, 700c936d10da03ad1b0ba7344514155bc6a327bee6013bb07bbfdf7d02fd3eb6"
  })
  void aRecordKeepsItsDigest(String fixture, String digest) {
    assertThat(Records.digest(Records.fixture(fixture))).isEqualTo(digest);
  }

  @Test
  void thisEngineIsTheLastOnTheClosedList() {
    assertThat(EngineVersions.ALL).endsWith(Fleet.ENGINE_VERSION);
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
      assertThat((Iterable<Object>) file).hasSize(Records.read(fixture).size() + 2);
    }
  }

  @Test
  void theEngineDecidesAsItsVersionAlwaysHas() throws NoSuchAlgorithmException {
    MessageDigest sha = MessageDigest.getInstance("SHA-256");
    for (List<Item> record :
        List.of(Scenario.record(3, 6, 40), Scenario.record(4, 40, 20), HardFleets.record())) {
      record.forEach(item -> sha.update(Json.text(ItemJson.records(item).get(0)).getBytes(UTF_8)));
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
    return ExportHistory.open(Source.of(file, InputOptions.DEFAULT));
  }
}
