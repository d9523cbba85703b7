package io.lxdesk.spi;

import io.lxdesk.RawRequest;
import java.nio.ByteBuffer;
import java.util.function.Function;

/**
 * A request off the order path, and how to read its result. Immutable; any thread may use one.
 *
 * @param reader throws {@link IllegalArgumentException}, saying why, for a result that it cannot read
 */
public record Query<T>(RawRequest request, Function<ByteBuffer, T> reader) {}
