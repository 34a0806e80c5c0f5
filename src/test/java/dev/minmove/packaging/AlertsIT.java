package dev.minmove.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Prometheus evaluates the chart's alerts on the series in alerts-test.yaml. */
class AlertsIT {
  private static final Path CASES = Path.of("src/test/resources/alerts-test.yaml");

  private static JsonNode rules() throws IOException {
    return Chart.render(Chart.MONITORING).object("PrometheusRule/prod-minmove").get("spec");
  }

  @Test
  void eachAlertFiresWhenItShouldAndNotBefore(@TempDir Path directory) throws IOException {
    Chart.YAML.writeValue(directory.resolve("rules.yaml").toFile(), rules());
    Path cases = Files.copy(CASES, directory.resolve("cases.yaml"));

    assertThat(Programs.run("promtool", "", List.of("test", "rules", cases.toString())).orFail())
        .contains("SUCCESS");
  }

  @Test
  void everyAlertHasACaseAndALineInTheManual() throws IOException {
    String cases = Files.readString(CASES);
    String manual = Files.readString(Path.of("docs/kubernetes.md"));

    assertThat(rules().findValuesAsText("alert"))
        .isNotEmpty()
        .allMatch(alert -> cases.contains(alert) && manual.contains(alert));
  }
}
