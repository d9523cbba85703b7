package io.lxdesk.sandbox.internal.stream;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;

/** The faults that are waiting or in force on streams. */
public final class StreamFaults {
    private final Set<Feed> muted = EnumSet.noneOf(Feed.class);
    private final Map<Feed, Integer> skips = new EnumMap<>(Feed.class);
    private boolean corruptsChecksum;

    StreamFaults() {}

    public void mute(Feed feed, boolean mute) {
        if (mute) {
            muted.add(feed);
        } else {
            muted.remove(feed);
        }
    }

    public void skip(Feed feed, int count) {
        skips.put(feed, count);
    }

    public void corruptChecksum() {
        corruptsChecksum = true;
    }

    public void clear() {
        muted.clear();
        skips.clear();
        corruptsChecksum = false;
    }

    /** Whether the feed's next event is lost. One that is muted anyway uses up no skip. */
    boolean discards(Feed feed) {
        if (muted.contains(feed)) {
            return true;
        }
        int left = skips.getOrDefault(feed, 0);
        if (left > 0) {
            skips.put(feed, left - 1);
        }
        return left > 0;
    }

    Notice tamper(Notice notice) {
        if (corruptsChecksum && notice.body() instanceof Notice.BookUpdate update) {
            corruptsChecksum = false;
            return new Notice(
                    notice.feed(),
                    notice.sequence(),
                    notice.timeMs(),
                    new Notice.BookUpdate(update.symbol(), update.side(), update.levels(), update.checksum() ^ 1));
        }
        return notice;
    }
}
