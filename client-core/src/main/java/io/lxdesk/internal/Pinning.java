package io.lxdesk.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.concurrent.ThreadFactory;
import net.openhft.affinity.Affinity;

/** Pins threads to CPUs. It is the only user of the affinity library, which may be absent. */
final class Pinning {
    private static final Path STATUS = Path.of("/proc/thread-self/status");

    private Pinning() {}

    /** Each thread pins itself as it starts. One that cannot says so, and runs anyway. */
    static ThreadFactory to(int cpu, ThreadFactory threads, Listeners listeners) {
        return task -> threads.newThread(() -> {
            String failed = Thread.currentThread().getName() + " is not pinned to CPU " + cpu + ": ";
            try {
                pin(cpu, listeners);
            } catch (LinkageError e) {
                report(listeners, failed + "net.openhft:affinity and JNA must be on the class path and load", e);
            } catch (IOException | RuntimeException e) {
                report(listeners, failed + e.getMessage(), e);
            }
            task.run();
        });
    }

    private static void pin(int cpu, Listeners listeners) throws IOException {
        BitSet before = Affinity.getAffinity();
        Affinity.setAffinity(cpu);
        // Where the library cannot pin, it does nothing and says nothing.
        if (!isPinnedTo(cpu)) {
            throw new IOException("the call had no effect; it needs JNA on the class path and a system that pins");
        }
        ClientThread.pinned(() -> {
            try {
                Affinity.setAffinity(before);
            } catch (RuntimeException e) {
                report(listeners, Thread.currentThread().getName() + " shares CPU " + cpu + ": " + e.getMessage(), e);
            }
        });
    }

    private static boolean isPinnedTo(int cpu) throws IOException {
        if (Files.exists(STATUS)) {
            return Files.readAllLines(STATUS, ISO_8859_1).contains("Cpus_allowed_list:\t" + cpu);
        }
        BitSet now = Affinity.getAffinity();
        return now.cardinality() == 1 && now.get(cpu);
    }

    private static void report(Listeners listeners, String what, Throwable cause) {
        listeners.error(new LxException(ErrorCode.INTERNAL_ERROR, "cpuAffinity: " + what, cause));
    }
}
