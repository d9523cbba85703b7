package io.lxdesk.audit.internal;

import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Tells the owner of a journal what goes wrong in the background, once while it lasts. Any thread may call it. */
final class Problems {
    interface Chore {
        void run() throws IOException;
    }

    private final Settings settings;
    private final Set<String> failing = ConcurrentHashMap.newKeySet();

    Problems(Settings settings) {
        this.settings = settings;
    }

    /** False if it failed. */
    boolean attempt(String what, Chore chore) {
        try {
            chore.run();
            failing.remove(what);
            return true;
        } catch (IOException | RuntimeException e) {
            if (failing.add(what)) {
                report("cannot " + what + ": " + (e instanceof Damage ? e.getMessage() : e));
            }
            return false;
        }
    }

    void report(String problem) {
        try {
            settings.onProblem.accept("journal " + settings.directory + ": " + problem);
        } catch (RuntimeException e) {
            // A broken listener must not end the syncing.
        }
    }
}
