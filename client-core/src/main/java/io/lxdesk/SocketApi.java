package io.lxdesk;

/** How the client talks to the kernel about its sockets. */
public enum SocketApi {
    /** Epoll where it is present, and NIO elsewhere. */
    AUTOMATIC,
    /** The JDK's selector, which runs everywhere. */
    NIO,
    /** Linux only. */
    EPOLL,
    /** Linux only, with {@code netty-transport-native-io_uring} on the class path. Its writes may allocate. */
    IO_URING
}
