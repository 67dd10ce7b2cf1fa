package tributary.node.internal.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionFactory;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.logging.LogEntry;
import tributary.node.testing.Browser;

/** A part of the console, worked as a user would: by the words on its cards, fields and buttons. */
record ConsolePage(Browser browser, String xpath) {
    ConsolePage(Browser browser) {
        this(browser, "//body");
    }

    static ConditionFactory patiently() {
        return await().atMost(Duration.ofMinutes(1))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(100))
                .pollInSameThread()
                .ignoreExceptionsInstanceOf(WebDriverException.class);
    }

    ConsolePage goTo(String tab) {
        ConsolePage link = find("//nav//a[contains(., '" + tab + "')]");
        patiently().untilAsserted(() -> {
            if (!link.element().isDisplayed()) {
                button("More").element().click();
            }
            link.element().click();
        });
        patiently().until(() -> "page".equals(link.element().getDomAttribute("aria-current")));
        return this;
    }

    ConsolePage card(String title) {
        return find("//*[@aria-label='" + title + "']");
    }

    ConsolePage row(String text) {
        return find("//*[self::tr or self::li][contains(., '" + text + "')]");
    }

    ConsolePage dialog() {
        return new ConsolePage(browser, "//dialog[@open]");
    }

    ConsolePage button(String label) {
        return find("//button[starts-with(normalize-space(.), '" + label + "')]");
    }

    ConsolePage find(String path) {
        return new ConsolePage(browser, xpath + path);
    }

    ConsolePage press(String label) {
        patiently().alias(label).until(() -> {
            WebElement button = button(label).element();
            if (!button.isEnabled() || "true".equals(button.getDomAttribute("aria-busy"))) {
                return false;
            }
            // A key reaches the button even while a notice covers it, and shows that the keyboard does.
            button.sendKeys("\n");
            return true;
        });
        return this;
    }

    ConsolePage type(String label, CharSequence text) {
        patiently().alias(label).untilAsserted(() -> {
            WebElement field = find("//label[span='" + label + "']/input").element();
            field.clear();
            field.sendKeys(text);
        });
        return this;
    }

    /** Waits for the text, in either letter case. */
    ConsolePage shows(String text) {
        patiently().untilAsserted(() -> assertThat(text()).containsIgnoringCase(text));
        return this;
    }

    ConsolePage matches(String regex) {
        Pattern pattern = Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
        patiently().untilAsserted(() -> assertThat(text()).containsPattern(pattern));
        return this;
    }

    void lacks(String text) {
        patiently().untilAsserted(() -> assertThat(text()).doesNotContainIgnoringCase(text));
    }

    /** Since the last call, no script has failed and the security policy has blocked nothing. */
    void assertNoScriptFailed() {
        assertThat(browser.log())
                .extracting(LogEntry::getMessage)
                .noneMatch(line -> line.matches("(?s).*(Uncaught|TypeError|Content Security Policy).*"));
    }

    String text() {
        return element().getText().replaceAll("\\s+", " ");
    }

    WebElement element() {
        return browser.driver().findElement(By.xpath(xpath));
    }
}
