package io.driftmap.app.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, which can reach nothing but this machine. */
public final class Browser implements AutoCloseable {
  public final ChromeDriver driver;

  public Browser() {
    ChromeOptions options = new ChromeOptions().setBinary(Needs.tool("chromium"));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1400,1000",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    File executable = new File(Needs.tool("chromedriver"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(executable).build(), options);
  }

  /** The text of each element that matches, read in one step since the page keeps redrawing. */
  public List<String> texts(String selector) {
    return strings(
        "[...document.querySelectorAll(arguments[0])].map(one => one.textContent)", selector);
  }

  /** Waits for a link, and follows it by keyboard. */
  public void choose(String selector) {
    Eventually.holds(() -> assertThat(texts(selector)).isNotEmpty());
    driver.executeScript("[...document.querySelectorAll(arguments[0])].at(-1).focus()", selector);
    new Actions(driver).sendKeys(Keys.ENTER).perform();
  }

  /** Waits for a button, and presses it with the pointer, so it has to be in reach. */
  public void press(String selector) {
    Eventually.holds(
        () ->
            assertThatCode(() -> driver.findElement(By.cssSelector(selector)).click())
                .doesNotThrowAnyException());
  }

  public void type(String selector, CharSequence keys) {
    driver.executeScript("document.querySelector(arguments[0]).focus()", selector);
    new Actions(driver).sendKeys(keys).perform();
  }

  /** Checks that the console holds no error, and that all requests had one of these beginnings. */
  public void assertClean(String... allowed) {
    assertThat(driver.manage().logs().get(LogType.BROWSER).getAll())
        .noneMatch(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue());
    assertThat(strings("performance.getEntriesByType('resource').map(one => one.name)"))
        .allMatch(url -> List.of(allowed).stream().anyMatch(url::startsWith));
  }

  private List<String> strings(String expression, Object... arguments) {
    return ((List<?>) driver.executeScript("return " + expression, arguments))
        .stream().map(String::valueOf).toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
