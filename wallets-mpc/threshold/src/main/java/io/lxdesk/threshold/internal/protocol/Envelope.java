package io.lxdesk.threshold.internal.protocol;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Hash;

/** A message between two parties. Round {@link #GAVE_UP} says that the sender has ended the session. */
@SuppressWarnings("ArrayRecordComponent") // It only carries them.
public record Envelope(byte[] sessionId, int round, int from, int to, byte[] body) {
    public static final int GAVE_UP = 0;

    public void write(Out out) {
        out.raw(sessionId).u8(round).u8(from).u8(to).raw(body);
    }

    public static Envelope read(In in) {
        return new Envelope(in.raw(Hash.SIZE), in.u8(), in.u8(), in.u8(), in.rest());
    }
}
