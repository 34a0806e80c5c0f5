package dev.minmove.format.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.InputException;
import dev.minmove.format.Samples;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.OutputJson;
import dev.minmove.solver.Move;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OutputCodecTest {
  private final OutputDecoder decoder = new OutputDecoder(null);

  private static Plan hugePlan(String fleet) {
    return Samples.plan(
        fleet,
        IntStream.range(0, 5_000)
            .mapToObj(i -> new Move("é".repeat(200) + i, "a", "b", 1 + i / 100, null))
            .toList());
  }

  @ParameterizedTest
  @EnumSource(names = {"AVRO", "JSON"})
  void plansAndEveryKindOfNoticeComeBack(Encoding encoding) {
    OutputEncoder encoder = new OutputEncoder(encoding, null);
    assertThat(decoder.plan(encoder.encode("plans", Samples.plan()).get(0)))
        .contains(Samples.plan());
    for (NoticeType type : NoticeType.values()) {
      Notice notice =
          Samples.notice(type, type == NoticeType.PLAN_SHADOWED ? Samples.plan() : null);
      assertThat(decoder.notice(encoder.encode("notices", notice).get(0))).contains(notice);
    }
  }

  @Test
  void aPlanInJsonIsARepairWithMoreFields() {
    assertThat(
            new String(
                new OutputEncoder(Encoding.JSON, null).encode("plans", Samples.plan()).get(0),
                UTF_8))
        .startsWith("{\"id\":\"shop-2\",\"fleet\":\"shop\",\"time\":\"2026-01-05T09:30:00.250Z\"")
        .contains("\"load\":16.5,\"capacity\":100}")
        .contains(
            "\"status\":\"INFEASIBLE\",\"cost\":5,\"lowerBound\":3,\"work\":1840,\"elapsedMillis\":0.4")
        .endsWith(
            "{\"job\":\"b\",\"from\":null,\"to\":\"web-1\",\"wave\":1,\"stopWave\":null}],\"part\":1,\"parts\":1}");
  }

  @Test
  void avrosOwnDecoderReadsWhatIsWritten() throws IOException {
    Notice notice = Samples.notice(NoticeType.PLAN_SHADOWED, Samples.plan());
    GenericRecord record =
        Foreign.read(
            Schemas.NOTICE,
            new OutputEncoder(Encoding.AVRO, null).encode("notices", notice).get(0));

    assertThat(record.get("time")).isEqualTo(Samples.TIME.toEpochMilli());
    assertThat(record.get("proposal").toString())
        .contains(
            "\"load\": 16.5, \"capacity\": 100}",
            "\"capacity\": \"1125899906842623.999\"",
            "\"parts\": 1");
    assertThat(decoder.notice(Foreign.singleObject(record))).contains(notice);
  }

  @ParameterizedTest
  @EnumSource(names = {"AVRO", "JSON"})
  void hugePlansOfTwoFleetsAreSplitAndJoined(Encoding encoding) {
    OutputEncoder encoder = new OutputEncoder(encoding, null);
    List<byte[]> one = encoder.encode("plans", hugePlan("one"));
    List<byte[]> two = encoder.encode("plans", hugePlan("two"));
    List<Plan> joined = new ArrayList<>();
    for (int i = 0; i < one.size(); i++) {
      decoder.plan(one.get(i)).ifPresent(joined::add);
      decoder.plan(two.get(i)).ifPresent(joined::add);
    }

    assertThat(one).hasSize(3).allMatch(record -> record.length < 901_000);
    assertThat(joined).containsExactly(hugePlan("one"), hugePlan("two"));
  }

  @Test
  void aHugeProposalIsSplitAndJoined() {
    Notice notice = Samples.notice(NoticeType.PLAN_SHADOWED, hugePlan("shop"));
    List<byte[]> records = new OutputEncoder(Encoding.AVRO, null).encode("notices", notice);

    assertThat(records).hasSize(3);
    assertThat(records.stream().flatMap(record -> decoder.notice(record).stream()))
        .containsExactly(notice);
  }

  @Test
  void aPlanWithAPartMissingIsNeverReturned() {
    List<byte[]> parts = new OutputEncoder(Encoding.AVRO, null).encode("plans", hugePlan("shop"));
    assertThat(IntStream.of(1, 2, 0, 2).mapToObj(i -> decoder.plan(parts.get(i))))
        .allMatch(Optional::isEmpty);
  }

  @Test
  void aLaterVersionsFieldsAndKindsOfNoticeAreTolerated() {
    String json =
        Json.text(out -> OutputJson.write(out, Samples.notice(NoticeType.RECOVERED, null)));
    byte[] later = json.replace("\"RECOVERED\"", "\"SUNSPOTS\",\"severity\":3").getBytes(UTF_8);
    assertThat(decoder.notice(later)).contains(Samples.notice(NoticeType.OTHER, null));
  }

  @Test
  void aRecordThatIsNoPlanIsRefused() {
    assertThatThrownBy(() -> decoder.plan("{\"id\":\"x\"}".getBytes(UTF_8)))
        .isInstanceOf(InputException.class)
        .hasMessage("field status: is missing");
  }
}
