package io.lxdesk.threshold.internal.protocol;

import io.lxdesk.threshold.internal.codec.In;
import java.util.function.Function;

/** A session cannot go on. Its text holds no secret. */
public class Abort extends RuntimeException {
    /** Stands for a culprit who is not known. */
    public static final int NOBODY = 0;

    private static final long serialVersionUID = 1L;

    private final int culprit;

    public Abort(String message) {
        super(message);
        this.culprit = NOBODY;
    }

    /** {@code deed} follows the party's name, as in "sent a bad share". */
    public Abort(int culprit, String deed) {
        super("node " + culprit + " " + deed);
        this.culprit = culprit;
    }

    public int culprit() {
        return culprit;
    }

    /** Reads a peer's whole message, and blames it for a bad one. */
    static <T> T parse(int from, byte[] message, Function<In, T> reader) {
        try {
            return In.read(message, reader);
        } catch (IllegalArgumentException e) {
            throw new Abort(from, "sent a malformed message: " + e.getMessage());
        }
    }
}
