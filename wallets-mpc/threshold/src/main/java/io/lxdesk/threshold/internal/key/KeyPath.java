package io.lxdesk.threshold.internal.key;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A BIP-32 path of non-hardened steps. A hardened one needs the whole key, which exists nowhere. */
public record KeyPath(List<Integer> indexes) {
    public static final KeyPath ROOT = new KeyPath(List.of());

    private static final int MAX_DEPTH = 32;
    private static final Pattern FORM = Pattern.compile("m(/[0-9]{1,10}){0," + MAX_DEPTH + "}");

    public KeyPath {
        indexes = List.copyOf(indexes);
        if (indexes.size() > MAX_DEPTH) {
            throw new IllegalArgumentException("a path has at most " + MAX_DEPTH + " steps");
        }
        if (indexes.stream().anyMatch(index -> index < 0)) {
            throw new IllegalArgumentException("a hardened index cannot be derived from shares");
        }
    }

    public static KeyPath parse(String text) {
        if (!FORM.matcher(text).matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a path of non-hardened steps, such as m/0/1");
        }
        return new KeyPath(Stream.of(text.split("/", -1))
                .skip(1)
                .map(step -> (int) Math.min(Long.parseLong(step), 1L << 31))
                .toList());
    }

    public void write(Out out) {
        out.integers(indexes);
    }

    public static KeyPath read(In in) {
        return new KeyPath(in.list(MAX_DEPTH, In::i32));
    }

    @Override
    public String toString() {
        return indexes.stream().map(index -> "/" + index).collect(Collectors.joining("", "m", ""));
    }
}
