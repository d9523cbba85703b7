package io.lxdesk.cli;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.OrderFilter;
import io.lxdesk.Topic;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code book}. */
@Command(
        name = "book",
        description = "Shows a market's live book and last trades.",
        footer = "With neither --config nor --url, it shows an embedded sandbox. It never logs in.",
        sortOptions = false)
final class BookCommand extends Action {
    private static final Duration FRAME_TIME = Duration.ofMillis(200);
    private static final Duration LOOK_TIME = Duration.ofMillis(20);

    /** Long enough that a sound start does not begin with an empty frame. */
    private static final Duration FIRST_FRAME_WAIT = Duration.ofSeconds(3);

    private static final Duration ONCE_WAIT = Duration.ofSeconds(10);

    @Parameters(paramLabel = "SYMBOL", description = "Such as BTC-USD.")
    String symbol = "";

    @Option(names = "--depth", paramLabel = "N", description = "Levels on each side. Default: 10.")
    int depth = 10;

    @Option(names = "--once", description = "Prints one live book and exits.")
    boolean once;

    @Option(names = "--updates", paramLabel = "N", description = "Exits after N frames. Default: runs until stopped.")
    @Nullable
    Long updates;

    @Mixin
    VenueOptions venue = new VenueOptions();

    @Override
    public Integer call() throws InterruptedException {
        checkFlags();
        DeskFile file = venue.readOrEmbed(console);
        Output output = console.output.get();
        boolean inPlace = output.isTerminal() && !once && !venue.json;
        // What has scrolled off the top cannot be drawn over.
        int fitting = inPlace ? Math.max(1, output.rows() - BookFrame.OTHER_LINES - 1) : depth;
        try (Desk desk = venue.openQuietly(file.withActiveSandbox(), console)) {
            BookWatch watch = watch(desk, Math.min(depth, fitting));
            if (fitting < depth) {
                desk.notices.add("The terminal has room for " + Words.count(fitting, "level") + ".");
            }
            follow(watch, desk.notices, new Screen(console, inPlace));
        }
        if (output.isPipe()) {
            console.excuseLostOutput();
        }
        return Exit.DONE;
    }

    private void checkFlags() {
        Words.at("SYMBOL", () -> OrderFilter.of(symbol));
        Words.at("--depth", () -> Topic.book(symbol, depth, book -> {}));
        if (updates != null && once) {
            throw new IllegalArgumentException("give either --once or --updates");
        }
        if (updates != null && updates < 1) {
            throw new IllegalArgumentException("--updates: must be at least 1, not " + updates);
        }
    }

    private BookWatch watch(Desk desk, int levels) {
        try {
            return new BookWatch(desk.client, symbol, levels);
        } catch (RuntimeException e) {
            // The failure is all that there is to say.
            desk.notices.discard();
            throw e;
        }
    }

    private void follow(BookWatch watch, Notices notices, Screen screen) throws InterruptedException {
        long wanted = once ? 1 : updates == null ? Long.MAX_VALUE : updates;
        long startNs = System.nanoTime();
        long shown = 0;
        while (shown < wanted && !console.stop.isRequested() && !console.out.checkError()) {
            // Read first, so that the last frame shows what the loss did to the book.
            boolean givenUp = watch.isGivenUp();
            boolean due = watch.takeChange();
            if (!notices.isEmpty()) {
                due |= screen.erase();
                notices.print(console);
            }
            long waitedNs = System.nanoTime() - startNs;
            if (due || (shown == 0 && waitedNs > FIRST_FRAME_WAIT.toNanos())) {
                BookFrame frame = watch.frame();
                if (!once || frame.book().isLive()) {
                    show(frame, screen);
                    shown++;
                }
            }
            if (shown == wanted) {
                return;
            }
            if (givenUp) {
                throw new LxException(ErrorCode.CONNECTION_LOST, "the connection was lost, and did not come back");
            }
            if (once && waitedNs > ONCE_WAIT.toNanos()) {
                throw new LxException(
                        ErrorCode.CONNECTION_TIMEOUT,
                        "no live book of " + symbol + " came within " + ONCE_WAIT.toSeconds() + " s");
            }
            console.stop.pause(shown == 0 ? LOOK_TIME : FRAME_TIME);
        }
    }

    private void show(BookFrame frame, Screen screen) {
        if (venue.json) {
            console.jsonLine("", frame.toJson());
        } else {
            screen.show(frame.toLines());
        }
    }
}
