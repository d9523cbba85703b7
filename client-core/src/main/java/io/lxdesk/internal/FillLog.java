package io.lxdesk.internal;

import io.lxdesk.Amounts;
import io.lxdesk.Fill;
import io.lxdesk.Reply;
import io.lxdesk.spi.StreamEvent;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One order's latest fills, held without an object for each. It is reused with its {@link Entry}. */
final class FillLog {
    private static final int MAX_FILLS = 256;
    private static final Fill.Liquidity[] LIQUIDITIES = Fill.Liquidity.values();
    private static final int QUANTITY = 0;
    private static final int PRICE = 1;
    private static final int FEE = 2;
    private static final int LIQUIDITY = 3;
    private static final int ID_LENGTH = 4;
    private static final int CURRENCY_LENGTH = 5;
    private static final int WIDTH = 6;

    /** Each fill's trade id and fee currency, end to end. */
    private final StringBuilder text = new StringBuilder();

    private long[] rows = new long[WIDTH];
    private int length;

    /** The first rows as objects, made when somebody asks and kept for the next update. */
    private final List<Fill> made = new ArrayList<>(0);

    void add(StreamEvent fill) {
        if (length == MAX_FILLS * WIDTH) {
            length /= 2;
            made.clear();
            text.delete(0, textStart(length));
            System.arraycopy(rows, length, rows, 0, length);
        } else if (length == rows.length) {
            rows = Arrays.copyOf(rows, length * 2);
        }
        rows[length + QUANTITY] = fill.fillQuantityUnits;
        rows[length + PRICE] = fill.fillPriceUnits;
        rows[length + FEE] = fill.feeUnits;
        rows[length + LIQUIDITY] = fill.liquidity.ordinal();
        rows[length + ID_LENGTH] = fill.tradeId.length();
        rows[length + CURRENCY_LENGTH] = fill.feeCurrency.length();
        text.append(fill.tradeId).append(fill.feeCurrency);
        length += WIDTH;
    }

    List<Fill> toList() {
        int start = textStart(made.size() * WIDTH);
        for (int row = made.size() * WIDTH; row < length; row += WIDTH) {
            int middle = start + (int) rows[row + ID_LENGTH];
            int end = middle + (int) rows[row + CURRENCY_LENGTH];
            made.add(new Fill(
                    text.substring(start, middle),
                    Amounts.toDecimal(rows[row + QUANTITY]),
                    decimal(rows[row + PRICE]),
                    decimal(rows[row + FEE]),
                    text.substring(middle, end),
                    LIQUIDITIES[(int) rows[row + LIQUIDITY]]));
            start = end;
        }
        return List.copyOf(made);
    }

    void clear() {
        made.clear();
        length = 0;
        text.setLength(0);
    }

    static Optional<BigDecimal> decimal(long units) {
        return units == Reply.NO_VALUE ? Optional.empty() : Optional.of(Amounts.toDecimal(units));
    }

    private int textStart(int before) {
        long start = 0;
        for (int row = 0; row < before; row += WIDTH) {
            start += rows[row + ID_LENGTH] + rows[row + CURRENCY_LENGTH];
        }
        return (int) start;
    }
}
