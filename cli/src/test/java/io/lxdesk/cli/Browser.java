package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.openqa.selenium.virtualauthenticator.VirtualAuthenticator;
import org.openqa.selenium.virtualauthenticator.VirtualAuthenticatorOptions;

/** The machine's own headless Chromium. Nothing is downloaded, and it resolves no name but localhost. */
final class Browser implements AutoCloseable {
    final RemoteWebDriver driver;
    private final ChromeDriverService service;

    private Browser(File chromium, File chromedriver, Path downloads) throws IOException {
        LoggingPreferences logs = new LoggingPreferences();
        logs.enable(LogType.BROWSER, Level.WARNING);
        logs.enable(LogType.PERFORMANCE, Level.ALL);
        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium)
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--no-first-run",
                        "--no-proxy-server",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
                        "--window-size=1360,1000")
                .setExperimentalOption(
                        "prefs",
                        Map.of(
                                "download.default_directory",
                                downloads.toString(),
                                "credentials_enable_service",
                                false));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
        service = new ChromeDriverService.Builder()
                .usingDriverExecutable(chromedriver)
                .usingAnyFreePort()
                .build();
        service.start();
        try {
            driver = new RemoteWebDriver(service.getUrl(), options, false);
        } catch (RuntimeException e) {
            service.stop();
            throw e;
        }
    }

    /** Without Chromium the test is skipped, but not in CI. */
    static Browser start(Path downloads) throws IOException {
        Optional<File> chromium = onPath("chromium").or(() -> onPath("chromium-browser"));
        Optional<File> chromedriver = onPath("chromedriver");
        boolean isThere = chromium.isPresent() && chromedriver.isPresent();
        String why = "chromium and chromedriver are not both on PATH, so the console's page is not tested";
        assertThat(isThere || !"true".equals(System.getenv("CI"))).as(why).isTrue();
        if (!isThere) {
            System.err.println("SKIPPED: " + why);
        }
        assumeTrue(isThere, why);
        return new Browser(chromium.get(), chromedriver.get(), downloads);
    }

    private static Optional<File> onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(directory -> new File(directory, program))
                .filter(File::canExecute)
                .findFirst();
    }

    /** The page redraws itself, so an element may be gone by the time it is used. */
    static ConditionFactory patiently() {
        return await().atMost(Duration.ofSeconds(40))
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .ignoreExceptionsInstanceOf(WebDriverException.class);
    }

    WebElement find(String css) {
        return patiently().until(() -> driver.findElement(By.cssSelector(css)), WebElement::isDisplayed);
    }

    List<WebElement> all(String css) {
        return driver.findElements(By.cssSelector(css));
    }

    /** Waits until the first such element shows every one of the texts. */
    void shows(String css, String... texts) {
        patiently()
                .untilAsserted(
                        () -> assertThat(driver.findElement(By.cssSelector(css)).getText())
                                .contains(texts));
    }

    /** Clicks the first button or link that begins with these words, in the dialog if one is open. */
    void click(String words) {
        patiently()
                .untilAsserted(() -> driver.findElement(By.xpath((all("dialog").isEmpty() ? "" : "//dialog")
                                + "//*[self::button or self::a or self::summary][starts-with(normalize-space(), '"
                                + words + "')]"))
                        .click());
    }

    void type(String name, String text) {
        WebElement input = find("[name=" + name + "]");
        input.clear();
        input.sendKeys(text);
    }

    /** To whatever has the focus. */
    void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** With the keyboard alone. */
    void logIn(URI url, String name, String password) {
        driver.get(url.toString());
        find("[name=name]:focus");
        press(name, Keys.TAB, password, Keys.ENTER);
        shows(".who", "Log out");
    }

    VirtualAuthenticator plugInAuthenticator(boolean hasPrf) {
        return driver.addVirtualAuthenticator(new VirtualAuthenticatorOptions() {
            @Override
            public Map<String, Object> toMap() {
                return Map.of(
                        "protocol",
                        "ctap2_1",
                        "transport",
                        "internal",
                        "hasResidentKey",
                        true,
                        "hasUserVerification",
                        true,
                        "isUserVerified",
                        true,
                        "extensions",
                        hasPrf ? List.of("prf") : List.of());
            }
        });
    }

    /** Those that pages have made since the last call, each with its {@code url} and any {@code postData}. */
    List<JsonNode> requests() throws IOException {
        List<JsonNode> requests = new ArrayList<>();
        ObjectMapper json = new ObjectMapper();
        for (LogEntry entry : driver.manage().logs().get(LogType.PERFORMANCE)) {
            JsonNode event = json.readTree(entry.getMessage()).path("message");
            if (event.path("method").asText().equals("Network.requestWillBeSent")) {
                requests.add(event.at("/params/request"));
            }
        }
        return requests;
    }

    /** Script errors and breaches of the content policy since the last call. A call that was refused is neither. */
    List<String> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.contains("Failed to load resource"))
                .toList();
    }

    /** Left in the build directory for people to look at. */
    void screenshot(String name) throws IOException {
        Path directory = Files.createDirectories(Path.of("target", "screenshots"));
        Files.write(directory.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        try {
            driver.quit();
        } finally {
            service.stop();
        }
    }
}
