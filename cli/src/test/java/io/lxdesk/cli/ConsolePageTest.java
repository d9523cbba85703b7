package io.lxdesk.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.Withdrawal;
import io.lxdesk.audit.Journal;
import io.lxdesk.cli.web.FakeMetrics;
import io.lxdesk.policy.internal.approval.Statement;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.Address;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.virtualauthenticator.VirtualAuthenticator;

/** The page, in headless Chromium. */
class ConsolePageTest extends ConsoleTerminal {
    private static final String MARKUP = "<img/src=x/onerror=document.title='owned'>";
    private static final String LARGE =
            "order place --config @/desk.yaml --symbol BTC-USD --side buy --price 49000.01 --quantity 1.00000001";

    @TempDir
    static Path downloads;

    private static Browser browser;
    private final List<JsonNode> requests = new ArrayList<>();
    private URI url;

    /** Here, so that each test is reported as skipped. */
    @BeforeEach
    void openBrowser() throws IOException {
        if (browser == null) {
            browser = Browser.start(downloads);
        }
        browser.driver.get("about:blank");
        browser.driver.manage().window().setSize(new Dimension(1360, 1000));
        browser.requests();
        browser.complaints();
    }

    @AfterEach
    void thePageCalledOnlyItsOwnServerAndHadNoError() throws IOException {
        if (url != null) {
            assertThat(requests())
                    .extracting(request -> request.path("url").asText())
                    // Chromium's own icon in a date field.
                    .filteredOn(called -> !called.startsWith("data:"))
                    .isNotEmpty()
                    .allMatch(called -> called.startsWith(url.toString()));
            assertThat(browser.complaints()).isEmpty();
        }
    }

    @AfterAll
    static void closeBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    private List<JsonNode> requests() throws IOException {
        requests.addAll(browser.requests());
        return requests;
    }

    private void logIn(Background console, String page, String name, String password) {
        url = urlOf(console);
        browser.logIn(url.resolve("#/" + page), name, password);
    }

    private void useKeyFile(Path file, String passphrase) {
        browser.type("key", file.toString());
        browser.type("passphrase", passphrase);
        browser.click("Use this file");
    }

    @Test
    void theDemoTradesAndItsVisitorApprovesFollowsAnOrderAndHalts() throws IOException {
        try (Background demo = start("demo --console --dir @/live")) {
            logIn(demo, "", "ann", printed(demo, "Password +(\\S+)\\s"));
            browser.shows("main", "2 of 2 ready", "3 of 3 up", "Intact", "BTC-USD long", "1 of 2 approved");
            Browser.patiently()
                    .untilAsserted(() -> assertThat(browser.all(".legend strong"))
                            .hasSize(4)
                            .allMatch(figure -> figure.getText().endsWith("s")));
            browser.screenshot("overview");

            browser.click("sell 3 BTC-USD");
            browser.click("Choose a key to answer");
            useKeyFile(Path.of(printed(demo, "Key file +(.+)\\n")), "");
            browser.click("Sign and approve");
            browser.shows(".request", "Approved by bo, ann. It had its approvals");

            browser.click("Audit");
            Browser.patiently().untilAsserted(() -> {
                browser.click("Verify now");
                assertThat(browser.find(".verification").getText()).contains("Signed checkpoints cover them");
            });
            browser.type("actor", "ann" + Keys.ENTER);
            browser.shows("main", "Matching records");
            browser.click("Timeline");
            Browser.patiently().untilAsserted(() -> {
                browser.click("Refresh");
                assertThat(browser.find("main").getText()).contains("sell 3 BTC-USD", "bo, ann", "signature", "filled");
            });
            browser.screenshot("timeline");

            browser.click("Halt");
            browser.press("a drill", Keys.ENTER);
            browser.shows(".banner", "Trading is halted", "by ann", "a drill");
            browser.click("Controls");
            browser.shows("main", "0 of 40");
            browser.click("Resume trading");
            browser.press(Keys.ENTER);
            browser.shows(".bar", "Trading is on");

            browser.driver.manage().window().setSize(new Dimension(380, 800));
            for (String tab : List.of("Approvals", "Controls", "Health", "Audit", "Overview")) {
                browser.click(tab);
                Browser.patiently()
                        .until(() -> !browser.find("main").getText().matches("(?s).*(Loading|Searching)….*"));
                assertThat(browser.driver.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                        .as(tab)
                        .isEqualTo(true);
            }
            stop(demo).exits(0);
            browser.shows(".banner", "The console does not answer");
        }
    }

    @Test
    void anEncryptedKeySignsInTheBrowserAndNeverLeavesIt() throws IOException {
        addLogin("ann", "approver");
        listApprovers(newKey("ann", ""));
        try (Background console = start(CONSOLE);
                Background trader = start(LARGE + " --client-order-id=big-1")) {
            String id = requestOf(trader);
            logIn(console, "approvals?id=" + id, "ann", PASSWORD);
            browser.click("The exact text");
            browser.shows(
                    ".request", "buy 1.00000001 BTC-USD at 49,000.01", "big-1", "cy", "\"price\":\"49000.01\"", id);

            browser.click("Choose a key to answer");
            useKeyFile(dir.resolve("dev.key"), "");
            browser.shows("dialog", "not an Ed25519 private key");
            useKeyFile(dir.resolve("ann.pem"), "canary-wrong");
            browser.shows("dialog", "passphrase does not open the key");
            useKeyFile(dir.resolve("ann.pem"), PASSPHRASE);
            browser.shows("main", "Signing as ann with ann.pem");
            browser.screenshot("approval");
            browser.click("Sign and approve");

            browser.shows(".request footer", "Approved by ann");
            assertThat(trader.end().exits(0).out()).contains("accepted");
            List<JsonNode> posts = requests().stream()
                    .filter(request -> request.has("postData")
                            && !request.path("url").asText().endsWith("/login"))
                    .toList();
            assertThat(posts)
                    .singleElement()
                    .extracting(post -> post.path("postData").asText())
                    .asString()
                    .matches("\\{\"id\":\"" + id + "\",\"key\":\"ed25519:\\w{64}\",\"approves\":true,\"reason\":\"\","
                            + "\"signature\":\"\\w{128}\"}");
            assertThat(browser.driver.executeScript("return Object.keys({...localStorage, ...sessionStorage})"))
                    .isEqualTo(List.of("lxdesk.token"));
        }
    }

    @Test
    void aPasskeyGivesTheSameKeyAgainAndRejectsWithIt() throws IOException {
        addLogin("ann", "approver");
        try (Background console = start(CONSOLE)) {
            logIn(console, "approvals", "ann", PASSWORD);
            browser.shows("main", "Nothing is waiting");
            VirtualAuthenticator old = browser.plugInAuthenticator(false);
            browser.click("Choose a key");
            browser.click("Create a passkey");
            browser.shows("dialog", "lacks the PRF extension");
            browser.driver.removeVirtualAuthenticator(old);
            VirtualAuthenticator authenticator = browser.plugInAuthenticator(true);
            browser.click("Create a passkey");
            listApprovers(browser.find(".key-line").getText());
            browser.shows("main", "Signing as ann with a passkey");

            try (Background trader = start(LARGE)) {
                browser.driver.get(url + "#/approvals?id=" + requestOf(trader));
                browser.driver.navigate().refresh();
                browser.click("Choose a key to answer");
                browser.click("Use my passkey");
                browser.click("Reject");
                browser.type("reason", "trop \u00e9lev\u00e9 " + MARKUP);
                int uses = authenticator.getCredentials().get(0).getSignCount();
                browser.click("Sign and reject");

                browser.shows(".request footer", "Rejected by ann", MARKUP);
                assertThat(authenticator.getCredentials().get(0).getSignCount()).isEqualTo(uses + 1);
                assertThat(trader.end().exits(1).out()).contains("rejected by ann: trop \u00e9lev\u00e9");
            }

            authenticator.setUserVerified(false);
            browser.click("Put it away");
            browser.click("Choose a key");
            browser.click("Use my passkey");
            browser.shows("dialog", "No passkey was used");
        }
    }

    @Test
    void aTextThatIsNotTheRequestsOrHidesATermCannotBeSigned() throws IOException {
        addLogin("ann", "approver");
        listApprovers(newKey("ann", " --unencrypted"));
        edit("desk.yaml", "trader: cy", "trader: cy\nstrategy: \"\u0412TC" + MARKUP + "\"");
        try (Background console = start(CONSOLE);
                Background trader = start(LARGE)) {
            String id = requestOf(trader);
            logIn(console, "approvals?id=" + id, "ann", PASSWORD);
            browser.shows(".request", "\\u0412TC" + MARKUP);

            Object verdicts = browser.driver.executeScript("""
                    const { readStatement } = await import('/statement.js');
                    const { sha256 } = await import('/ed25519.js');
                    const text = document.querySelector('.signed-text').textContent;
                    const read = (id, other) => readStatement(id, other).then(() => 'signable', (e) => e.message);
                    const underItsOwnId = async (other) => read((await sha256(other)).slice(0, 48), other);
                    return Promise.all([
                      read(arguments[0], text),
                      read(arguments[0], text.replace('49000.01', '4900.01')),
                      underItsOwnId(text.replace('"side"', '"quantity":"500","side"')),
                      underItsOwnId(text.replace('"side"', '"side":"SELL","side"')),
                      underItsOwnId(text.replace('"side"', '"leverage":"50","side"')),
                    ]);
                    """, id);
            assertThat(verdicts.toString()).matches("\\[signable, .*not this request.s.*(cannot show.*){3}]");
            stop(trader);

            Order stop = Order.market("ETH-USD", Side.SELL, "1200")
                    .withStopPrice("2900.5")
                    .reduceOnly();
            Order dated = Order.limit("LUX-USD", Side.BUY, "1.5", "7")
                    .withExpiry(Instant.parse("2031-01-01T00:00:00Z"))
                    .postOnly();
            assertThat(shown("presign", List.of(stop, dated), null))
                    .contains(
                            "Pre-sign 2 orders",
                            "1,200",
                            "market, stop 2,900.5",
                            "reduce-only",
                            "until 2031-01-01T00:00:00Z, post-only");
            assertThat(shown("withdraw", List.of(), Withdrawal.of("USD", "25000.5", Address.parse(Sandbox.CONTRACT))))
                    .contains("Withdraw 25,000.5 USD", "To" + Sandbox.CONTRACT);
        }
    }

    /** What the page makes of a request as a gate writes it, apart from the raw text. */
    private static String shown(String operation, List<Order> orders, Withdrawal withdrawal) {
        String text = new Statement(
                        "n",
                        operation,
                        List.of("cy"),
                        List.of(),
                        "p",
                        "",
                        1,
                        "1 USD",
                        Instant.EPOCH,
                        orders,
                        withdrawal)
                .text();
        return (String) browser.driver.executeScript("""
                const { headline, readStatement, showTerms } = await import('/statement.js');
                const statement = await readStatement(arguments[0], arguments[1]);
                return headline(statement) + showTerms({ ...statement, text: '' }).textContent;
                """, Statement.idOf(text), text);
    }

    @Test
    void usersTextStaysTextAndAViewerIsOfferedNoControl() throws IOException {
        addLogin("vic", "viewer");
        run("halt --config @/desk.yaml --by " + MARKUP + " --reason " + MARKUP).exits(0);
        try (Journal journal = Journal.open(dir.resolve("audit"))) {
            journal.append(new AuditEvent()
                    .begin(AuditKind.DECISION)
                    .set(AuditField.SYMBOL, MARKUP)
                    .set(AuditField.DETAIL, "100\u202e05"));
        }
        try (FakeMetrics metrics = new FakeMetrics();
                Background console = start(CONSOLE + " --metrics " + metrics.url())) {
            metrics.text = "lxdesk_threshold_node_up{node=\"" + MARKUP + "\"} 0\n";
            logIn(console, "audit?symbol=" + URLEncoder.encode(MARKUP, UTF_8), "vic", PASSWORD);
            browser.shows(".banner", "by " + MARKUP, ": " + MARKUP);
            browser.find(".records button").sendKeys(Keys.ENTER);
            browser.shows("dialog", MARKUP, "100\\u202e05");
            browser.press(Keys.ESCAPE);
            browser.find(".records button:focus");
            browser.click("Health");
            browser.shows("main", MARKUP, "Down");
            browser.click("Controls");
            browser.shows("main", MARKUP, "takes the operator role");
            assertThat(browser.all("main button")).isEmpty();
            assertThat(browser.all("img")).hasSize(1);
            assertThat(browser.complaints()).isEmpty();

            // Were a script to get in after all, the browser would let it neither write markup nor call out.
            assertThat(browser.driver.executeScript("""
                            const outcome = (step) => step().then(() => 'done', (e) => e.name);
                            const write = async () => (document.body.innerHTML = '<b>');
                            return Promise.all([write, () => fetch(arguments[0], { mode: 'no-cors' })].map(outcome));
                            """, metrics.url().toString()))
                    .isEqualTo(List.of("TypeError", "TypeError"));
            assertThat(browser.complaints()).anyMatch(complaint -> complaint.contains("connect-src"));

            run("console users remove vic --config @/desk.yaml").exits(0);
            browser.shows("main", "Your session has ended");
            browser.press("vic", Keys.TAB, PASSWORD, Keys.ENTER);
            browser.shows("main", "The name or the password is wrong");
        }
    }

    @Test
    void aJournalAloneIsPagedExportedAndFoundDamaged() throws IOException {
        try (Journal journal = Journal.open(dir.resolve("audit"))) {
            for (int i = 1; i <= 120; i++) {
                journal.append(new AuditEvent()
                        .begin(AuditKind.DECISION)
                        .set(AuditField.SYMBOL, i == 100 ? "ETH-USD" : "BTC-USD"));
            }
        }
        try (Background console = start("console --journal @/audit --port 0")) {
            logIn(console, "", "viewer", printed(console, "the password (\\S+)\\s"));
            assertThat(browser.all("nav a")).extracting(WebElement::getText).containsExactly("Audit");
            browser.shows("main", "Intact", "120 records", "No trusted key", "Records 120 to 71");
            browser.click("Older");
            browser.shows(".paging", "Records 70 to 21");
            browser.press(Keys.ENTER);
            browser.shows(".paging", "Records 20 to 1");
            browser.click("Newer");
            browser.shows(".paging", "Records 70 to 21");
            browser.type("symbol", "SOL-USD" + Keys.ENTER);
            browser.shows("main", "No record matches");
            browser.type("symbol", "eth-usd" + Keys.ENTER);
            browser.shows(".paging", "Records 100 to 100");

            browser.click("CSV");
            Browser.patiently()
                    .untilAsserted(() -> assertThat(downloads.toFile().listFiles((in, name) -> name.endsWith(".csv")))
                            .singleElement()
                            .satisfies(file ->
                                    assertThat(file).content().hasLineCount(2).contains("ETH-USD")));

            damageJournal();
            browser.click("Verify now");
            browser.shows(".verification", "Damaged", "100");
            browser.screenshot("damaged");
            browser.click("Show the sound records");
            browser.shows(".paging", "Records 99 to 50");
        }
    }

    @Test
    void aTabActsOnlyAsWhomItNamesAndDropsItsKeyWhenAnotherLogsIn() throws IOException {
        addLogin("ann", "approver,operator");
        addLogin("bob", "approver,operator");
        listApprovers(newKey("ann", " --unencrypted"));
        try (Background console = start(CONSOLE)) {
            logIn(console, "approvals", "ann", PASSWORD);
            browser.click("Choose a key");
            useKeyFile(dir.resolve("ann.pem"), "");
            browser.shows("main", "Signing as ann");

            // A tab hears nothing of its own writes, so this is the moment before it is told.
            browser.driver.executeScript(
                    "localStorage.setItem('lxdesk.token', arguments[0])",
                    logIn(console, "bob").token());
            browser.click("Halt");
            browser.press("a drill", Keys.ENTER);
            browser.shows(".banner", "Trading is halted", "by ann");

            String first = browser.driver.getWindowHandle();
            browser.driver.switchTo().newWindow(WindowType.TAB).get(url.toString());
            browser.click("Log out");
            browser.find("[name=name]:focus");
            browser.press("bob", Keys.TAB, PASSWORD, Keys.ENTER);
            browser.shows(".who", "bob");
            browser.driver.close();
            browser.driver.switchTo().window(first);
            browser.shows(".who", "bob");
            browser.shows("main", "Votes are signed with your own key");
        }
    }

    @Test
    void withABrokenPolicyThePageSaysSoAndHalts() throws IOException {
        addLogin("olga", "operator");
        edit("policy.yaml", "tiers:", "teirs:");
        try (Background console = start(CONSOLE)) {
            logIn(console, "controls", "olga", PASSWORD);
            browser.shows(".left-out", "Limits and approvals are left out", "teirs");
            assertThat(browser.all("nav a")).extracting(WebElement::getText).doesNotContain("Approvals");
            browser.click("Halt");
            browser.press("a drill", Keys.ENTER);
            browser.shows("main", "Trading is halted", "by olga");
        }
    }

    @Test
    void anOverdueVerdictIsNotGreenButDamageStaysRed() {
        try (Background console = start(CONSOLE)) {
            logIn(console, "", "viewer", printed(console, "the password (\\S+)\\s"));
            assertThat(browser.driver.executeScript("""
                    const { verdict } = await import('/verification.js');
                    return [null, 'a gap']
                      .map((problem) => verdict({ percent: 5, isOverdue: true, result: { problem } }))
                      .map(({ tone, title }) => `${tone} ${title}`);
                    """)).isEqualTo(List.of("plain Checking again", "bad Damaged"));
        }
    }
}
