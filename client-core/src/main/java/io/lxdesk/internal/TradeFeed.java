package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Reply;
import io.lxdesk.Trade;
import io.lxdesk.spi.Inbound;
import io.lxdesk.spi.Queries;
import io.lxdesk.spi.StreamEvent;
import java.time.Instant;

/** A market's trades, each passed on at most once, with a mark after any that may be missing. */
final class TradeFeed extends Feed<Trade> {
    private final Parts parts;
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
            return;
        }
        if (sequence != Reply.NO_VALUE && event.sequence != Reply.NO_VALUE) {
            if (event.sequence <= sequence) {
                return;
            }
            if (event.sequence != sequence + 1) {
                parts.meters.sequenceGaps.increment();
                gap = true;
            }
        }
        sequence = event.sequence;
        if (event.side == null || event.priceUnits <= 0 || event.quantityUnits <= 0) {
            gap = true;
            parts.listeners.error(new LxException(
                    ErrorCode.PROTOCOL_ERROR, "a trade in " + symbol + " lacks a side, or an exact price and size"));
            return;
        }
        Instant time = event.timeMs == Reply.NO_VALUE
                ? parts.settings.wallClock.instant()
                : Instant.ofEpochMilli(event.timeMs);
        Trade trade = new Trade(
                symbol, event.tradeId.toString(), event.side, event.priceUnits, event.quantityUnits, time, gap);
        gap = false;
        audience.tell(trade);
    }

    // Another endpoint may count differently.
    @Override
    void onInactive() {
        sequence = Reply.NO_VALUE;
        gap = everActive;
    }
}
