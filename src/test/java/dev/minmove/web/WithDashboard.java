package dev.minmove.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.testing.TestBroker;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** One daemon with tokens, and one browser, for all the tests of a class. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class WithDashboard {
  KafkaSettings kafka;
  Daemon daemon;
  Api api;
  Browser browser;

  @BeforeAll
  void start(@TempDir Path directory) {
    kafka = TestBroker.newSettings();
    daemon = Served.withTokens(kafka, directory);
    api = Api.of(daemon).withToken(Served.WRITE_TOKEN);
    browser = new Browser();
  }

  @AfterEach
  void theConsoleShowsNoError() {
    assertThat(browser.errors()).isEmpty();
  }

  @AfterAll
  void stop() {
    daemon.close();
    browser.close();
  }

  void open(String fragment, String token) {
    browser.emulate(1440, "light");
    if (browser.driver.getCurrentUrl().startsWith(api.url())) {
      browser.driver.executeScript("sessionStorage.clear(); localStorage.clear()");
      browser.driver.get("about:blank");
    }
    browser.driver.get(api.url() + "/" + fragment);
    browser.awaitText("dialog[open]", "needs its read or write token");
    browser.press(token, Keys.ENTER);
  }
}
