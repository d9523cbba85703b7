package io.lxdesk.testing;

import java.util.List;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a test class after which Netty finds a leak. Only JUnit calls it, having found it as a service. */
public final class LeakCheck implements AfterAllCallback {
    public LeakCheck() {}

    @Override
    public void afterAll(ExtensionContext context) throws InterruptedException {
        List<String> leaks = LeakRecorder.takeLeaks();
        if (!leaks.isEmpty()) {
            throw new AssertionError(String.join("\n", leaks));
        }
    }
}
