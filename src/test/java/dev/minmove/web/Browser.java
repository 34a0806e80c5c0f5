package dev.minmove.web;

import static dev.minmove.web.Api.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH. Both programs are named, so Selenium downloads nothing. */
final class Browser implements AutoCloseable {
  private static final Optional<File> CHROMIUM = onPath("chromium", "chromium-browser");
  private static final Optional<File> DRIVER = onPath("chromedriver");

  final ChromeDriver driver;

  Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(CHROMIUM.orElseThrow())
            .addArguments(
                "--headless=new",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-quic",
                "--no-first-run",
                "--disable-component-update",
                "--disable-sync");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(DRIVER.orElseThrow()).build(),
            options);
  }

  static boolean isInstalled() {
    return CHROMIUM.isPresent() && DRIVER.isPresent();
  }

  void emulate(int width, String colorScheme) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", colorScheme))));
  }

  /** Reads in one step, as the page may change between two. */
  List<String> texts(String selector) {
    List<?> texts =
        (List<?>)
            driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map((node) => node.textContent)",
                selector);
    return texts.stream().map(String::valueOf).toList();
  }

  /** Returns a side or size, such as top or width, of each element as it is drawn. */
  List<Double> measure(String selector, String dimension) {
    List<?> pixels =
        (List<?>)
            driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map((node) => node.getBoundingClientRect()[arguments[1]])",
                selector,
                dimension);
    return pixels.stream().map(value -> ((Number) value).doubleValue()).toList();
  }

  void awaitText(String selector, String... parts) {
    eventually()
        .untilAsserted(
            () -> assertThat(texts(selector)).anySatisfy(text -> assertThat(text).contains(parts)));
  }

  WebElement element(String selector) {
    return eventually()
        .until(() -> driver.findElements(By.cssSelector(selector)), found -> !found.isEmpty())
        .get(0);
  }

  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  String focusedText() {
    return driver.switchTo().activeElement().getText();
  }

  /** Returns the errors since the last call, but for refusals, which the page expects. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> !message.matches(".*/api/v1/.*responded with a status of 4.*"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static Optional<File> onPath(String... names) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .flatMap(directory -> Stream.of(names).map(name -> Path.of(directory, name)))
        .filter(Files::isExecutable)
        .map(Path::toFile)
        .findFirst();
  }
}
