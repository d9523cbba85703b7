package io.lxdesk;

/** Hears how a request ended. */
@FunctionalInterface
public interface ReplyHandler {
    /**
     * Called exactly once for each request that the client took, on an I/O thread, which in caller-driven mode is the
     * thread that polls. A request overtaken by {@link LxClient#close()} may end on another thread. It must not block,
     * and may send further requests. An exception is passed to {@link ConnectionListener#onError}.
     */
    void onReply(Reply reply);
}
