package dev.minmove.web;

import static dev.minmove.web.Api.OVERLOADED;
import static dev.minmove.web.Api.encode;
import static dev.minmove.web.Api.eventually;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.minmove.testing.RawProducer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.openqa.selenium.Keys;

@EnabledIf(
    value = "dev.minmove.web.Browser#isInstalled",
    disabledReason = "chromium and chromedriver are not on the PATH")
class DashboardIT extends WithDashboard {
  @Test
  void anOperatorApprovesByKeyboardAndWatchesTheRepair() {
    String plan = api.propose("shop", OVERLOADED);
    open("", "a-wrong-token");
    browser.awaitText("dialog[open]", "not accepted");
    browser.press(Served.READ_TOKEN, Keys.ENTER);
    browser.awaitText(".tile", "shop", "Needs approval", "1 server overloaded");
    tabTo("shop");
    browser.press(Keys.ENTER);

    browser.awaitText("#overview", "1 server overloaded", "waits for your approval", "Why:");
    browser.awaitText("#proposal", "Proved minimal", "Wave 1", "small", "120%", "90%");
    browser.awaitText(".server:first-child", "Overloaded", "cpu 12 / 10", "120%");
    tabTo("Approve plan");
    browser.press(Keys.ENTER);
    browser.awaitText("dialog[open]", "write token");
    browser.press(Served.WRITE_TOKEN, Keys.ENTER);
    browser.awaitText("#overview", "Repairing", "0 of 1 move done");
    browser.awaitText("#plan", "under way");

    api.send(
        "shop", "{\"type\": \"MoveCompleted\", \"job\": \"small\", \"plan\": \"" + plan + "\"}");
    browser.awaitText("#overview", "Healthy");
    browser.awaitText("#plans", "1 move", "completed", "small");
  }

  @Test
  void aPastPlanSaysHowItEndedLongAfterItsNoticeHasLeftThePage() {
    api.send("busy", "{\"type\": \"PolicySet\", \"execution\": \"ASSUMED\"}");
    for (int plans = 0; plans < 7; plans++) {
      api.send("busy", OVERLOADED);
    }
    open("#fleet=busy", Served.READ_TOKEN);

    browser.awaitText("#notices", "busy-7 is complete");
    browser.awaitText("#plans", "busy-1", "busy-7");
    assertThat(browser.texts("#plans .tag")).hasSize(7).containsOnly("completed");
  }

  @Test
  void idsThatHoldHtmlStayText() {
    String markup = "<img src=x onerror=\"document.title='run'\">";
    api.propose(markup, OVERLOADED.replaceAll("\"(a|small|cpu)\"", "\"<u>$1</u>\""));
    RawProducer.send(kafka, kafka.topics().events(), markup, "<u>garbage</u>");
    open("#fleet=" + encode(markup), Served.WRITE_TOKEN);

    browser.awaitText("#top", markup);
    browser.awaitText("#proposal", "<u>small</u>", "<u>a</u>");
    browser.awaitText("#servers", "<u>cpu</u>");
    browser.awaitText("#rejected", "<u>garbage</u>");
    browser.element(".reject").click();
    browser.awaitText("#notices", "Plan rejected");
    assertThat(browser.texts("u, img[onerror]")).isEmpty();
  }

  @Test
  void aFleetWithoutARepairShowsReasonAndAdviceInAnyThemeAndWidth() {
    api.send("full", OVERLOADED.replace("5", "10"));
    open("#fleet=full", Served.READ_TOKEN);

    browser.awaitText("#overview", "Cannot repair");
    browser.awaitText("#unresolved", "cpu");
    browser.awaitText("#advice", "Add servers", "+1");
    browser.emulate(360, "dark");
    String dark = browser.element("body").getCssValue("background-color");
    assertThat(
            browser.driver.executeScript(
                "return document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);
    browser.emulate(1440, "light");
    assertThat(browser.element("body").getCssValue("background-color")).isNotEqualTo(dark);
    browser.element("#theme").click();
    assertThat(browser.element("body").getCssValue("background-color")).isEqualTo(dark);
  }

  @Test
  void barsAreDrawnToScaleAndBytesInTheirUnits() {
    api.send(
        "scale",
        """
        {"servers": [{"id": "a", "capacity": {"mem": "64Gi"}}, {"id": "b", "capacity": {"mem": "64Gi"}}],
         "jobs": [{"id": "x", "load": {"mem": "120Gi"}, "server": "a"},
                  {"id": "y", "load": {"mem": "80Gi"}, "server": "b"}]}
        """);
    open("#fleet=scale", Served.READ_TOKEN);

    browser.awaitText(".server", "120 GiB / 64 GiB", "188%");
    eventually()
        .untilAsserted(
            () -> {
              List<Double> columns = browser.measure(".skyline span", "height");
              List<Double> excess = browser.measure(".server .excess", "width");
              assertThat(columns.get(0) / columns.get(1)).isCloseTo(120 / 80.0, within(0.02));
              assertThat(excess.get(0) / excess.get(1)).isCloseTo(56 / 16.0, within(0.05));
            });
  }

  @Test
  void aPhoneShowsTheServersRightAfterThePlan() {
    api.send("phone", OVERLOADED);
    open("#fleet=phone", Served.READ_TOKEN);
    browser.awaitText("#plans", "phone-1");
    browser.awaitText("#plan", "No move has been reported yet");
    browser.emulate(360, "light");

    assertThat(
            Stream.of("#overview", "#plan", "#servers", "#advice", "#plans", "#notices")
                .map(card -> browser.measure(card, "top").get(0))
                .toList())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void tenThousandServersMakeASmallPageThatKeepsItsFocus() {
    api.send(
        "large",
        IntStream.range(0, 10_000)
                .mapToObj(
                    i ->
                        "{\"type\": \"ServerSet\", \"server\": \"s"
                            + i
                            + "\", \"capacity\": 10, \"more\": true}")
                .collect(joining("\n"))
            + "{\"type\": \"JobSet\", \"job\": \"needle\", \"server\": \"s7777\", \"load\": 5}");
    open("#fleet=large", Served.READ_TOKEN);

    browser.awaitText(".server:first-child", "s7777", "50%");
    browser.awaitText("#servers .pager", "of 10,000");
    assertThat(browser.texts("*")).hasSizeLessThan(1_000);

    browser.press("/", "NEED");
    browser.awaitText("#matches", "needle", "s7777", "load 5");
    tabTo("s7777");
    api.send("large", "{\"type\": \"LoadChanged\", \"job\": \"needle\", \"load\": 7}");
    browser.awaitText("#matches", "load 7");
    browser.press(Keys.ENTER);
    browser.awaitText(".residents", "needle");
  }

  private void tabTo(String text) {
    for (int presses = 0; presses < 30 && !browser.focusedText().startsWith(text); presses++) {
      browser.press(Keys.TAB);
    }
    assertThat(browser.focusedText()).startsWith(text);
  }
}
