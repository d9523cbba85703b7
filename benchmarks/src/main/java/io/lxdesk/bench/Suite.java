package io.lxdesk.bench;

import java.nio.file.Path;

/** The groups of figures that can be asked for. */
enum Suite {
    CLIENT,
    SIGNING,
    AUDIT,
    ZAP,
    POLICY;

    void run(Budget budget, Path scratch, Figures figures) throws Exception {
        switch (this) {
            case CLIENT -> {
                try (ResponderProcess responder = new ResponderProcess()) {
                    // First, while the disk is not yet writing back the other runs' journals.
                    Firing.measure(responder.url, budget, scratch, figures);
                    RoundTrips.measure(responder.url, budget, scratch, figures);
                }
                BookUpdates.measure(budget, figures);
            }
            case SIGNING -> {
                Signing.measure(budget, figures);
                Threshold.measure(budget, figures);
                ThreeProcesses.measure(budget, scratch, figures);
            }
            case POLICY -> PolicyBenchmark.measure(budget, scratch, figures);
            case AUDIT -> {
                Appending.measure(budget, scratch, figures);
                Verifying.measure(budget, scratch, figures);
            }
            case ZAP -> {
                try (ResponderProcess responder = new ResponderProcess()) {
                    ZapRoundTrips.measure(responder, budget, figures);
                }
                Codecs.measure(budget, figures);
            }
        }
    }
}
