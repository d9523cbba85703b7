package io.lxdesk.threshold.internal.math;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import org.bouncycastle.crypto.digests.SHAKEDigest;

/**
 * SHAKE256 over the version, a label and fields, each behind its length, so that no two inputs run together. After an
 * output it can {@link #begin} again. One thread uses it at a time.
 */
public final class Hash {
    /** Changing any parameter of the protocols, such as the number of OTs, takes a new version. */
    public static final String VERSION = "tss/1";

    public static final int SIZE = 32;

    /** Output bytes for each scalar, which leaves a bias below 2^-128. */
    public static final int WIDE_SCALAR = 48;

    private static final byte[] VERSION_BYTES = VERSION.getBytes(UTF_8);

    private final SHAKEDigest shake = new SHAKEDigest(256);
    private final ByteBuffer number = ByteBuffer.allocate(Integer.BYTES);

    public static Hash of(String label) {
        return new Hash().begin(label);
    }

    public Hash begin(String label) {
        return add(VERSION_BYTES).add(label);
    }

    public Hash add(byte[] field) {
        return add(field, 0, field.length);
    }

    public Hash add(byte[] bytes, int offset, int length) {
        absorb(length);
        shake.update(bytes, offset, length);
        return this;
    }

    public Hash add(String text) {
        return add(text.getBytes(UTF_8));
    }

    public Hash add(Point point) {
        return add(point.toBytes());
    }

    public Hash add(int integer) {
        absorb(Integer.BYTES);
        absorb(integer);
        return this;
    }

    /** A list is one field. */
    public Hash addIntegers(Collection<Integer> integers) {
        absorb(integers.size() * Integer.BYTES);
        integers.forEach(this::absorb);
        return this;
    }

    /** A list of items of one size is one field. */
    public Hash addAll(Collection<byte[]> items) {
        absorb(items.stream().mapToInt(item -> item.length).sum());
        items.forEach(item -> shake.update(item, 0, item.length));
        return this;
    }

    private void absorb(int integer) {
        shake.update(number.putInt(0, integer).array(), 0, Integer.BYTES);
    }

    public byte[] bytes() {
        return into(new byte[SIZE]);
    }

    /** Fills the array. */
    public byte[] into(byte[] out) {
        shake.doFinal(out, 0, out.length);
        return out;
    }

    public Scalar scalar(Curve curve) {
        return scalars(curve, 1)[0];
    }

    public Scalar[] scalars(Curve curve, int count) {
        byte[] wide = into(new byte[count * WIDE_SCALAR]);
        Scalar[] scalars = new Scalar[count];
        Arrays.setAll(scalars, i -> curve.reduceBigEndian(wide, i * WIDE_SCALAR, WIDE_SCALAR));
        Arrays.fill(wide, (byte) 0);
        return scalars;
    }

    /** A point of secp256k1 whose logarithm nobody knows. Its time depends on the input. */
    public Point point() {
        for (int counter = 0; ; counter++) {
            SHAKEDigest attempt = new SHAKEDigest(shake);
            byte[] field = ByteBuffer.allocate(2 * Integer.BYTES)
                    .putInt(Integer.BYTES)
                    .putInt(counter)
                    .array();
            byte[] x = new byte[SIZE];
            attempt.update(field, 0, field.length);
            attempt.doFinal(x, 0, SIZE);
            Optional<Point> point = Secp256k1.CURVE.liftX(x);
            if (point.isPresent()) {
                shake.reset();
                return point.get();
            }
        }
    }
}
