package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Reply;
import io.lxdesk.Trade;
import io.lxdesk.spi.Inbound;
import io.lxdesk.spi.Queries;
import io.lxdesk.spi.StreamEvent;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Set;

/** A market's trades, each passed on at most once, with a mark after any that may be missing. */
final class TradeFeed extends Feed<Trade> {
    private static final int REMEMBERED = 1024;

    private final Parts parts;

    /** The latest trades' ids, oldest first. Unlike sequences, they mean the same on every endpoint. */
    private final Set<String> recent = new LinkedHashSet<>();

    private long newestMs = Reply.NO_VALUE;
    private long sequence = Reply.NO_VALUE;
    private boolean gap;

    TradeFeed(String symbol, Parts parts) {
        super(Queries.TRADES, symbol, parts.listeners);
        this.parts = parts;
    }

    @Override
    void onMessage(Inbound message, byte[] bytes) {
        StreamEvent event = message.event;
        if (event.kind != StreamEvent.Kind.TRADE) {
            // The opening snapshot says where the count stands. A later message may stand for trades, and so is a gap.
            if (sequence == Reply.NO_VALUE) {
                sequence = event.sequence;
                newestMs = event.timeMs;
            }
            return;
        }
        String id = event.tradeId.toString();
        if (sequence != Reply.NO_VALUE && event.sequence != Reply.NO_VALUE) {
            // A later trade under an earlier number means that the venue counts anew.
            if (event.sequence <= sequence && (event.timeMs <= newestMs || id.isEmpty() || recent.contains(id))) {
                return;
            }
            if (event.sequence != sequence + 1) {
                parts.meters.sequenceGaps.increment();
                gap = true;
            }
        }
        sequence = event.sequence;
        newestMs = event.timeMs;
        if (!id.isEmpty() && !remember(id)) {
            return;
        }
        if (event.side == null || event.priceUnits <= 0 || event.quantityUnits <= 0) {
            gap = true;
            parts.listeners.error(new LxException(
                    ErrorCode.PROTOCOL_ERROR, "a trade in " + symbol + " lacks a side, or an exact price and size"));
            return;
        }
        Instant time = event.timeMs == Reply.NO_VALUE
                ? parts.settings.wallClock.instant()
                : Instant.ofEpochMilli(event.timeMs);
        Trade trade = new Trade(symbol, id, event.side, event.priceUnits, event.quantityUnits, time, gap);
        gap = false;
        audience.tell(trade);
    }

    /** Returns whether it is new. */
    private boolean remember(String id) {
        boolean added = recent.add(id);
        if (recent.size() > REMEMBERED) {
            recent.remove(recent.iterator().next());
        }
        return added;
    }

    // Another endpoint may count differently.
    @Override
    void onInactive() {
        sequence = Reply.NO_VALUE;
        gap = everActive;
    }
}
