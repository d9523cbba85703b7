package io.lxdesk.testing;

import io.netty.util.ResourceLeakDetector;
import io.netty.util.ResourceLeakTracker;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Netty's leak detector, keeping what it would only log. Netty makes one for each kind of resource, on any thread. */
public final class LeakRecorder extends ResourceLeakDetector<Object> {
    private static final Queue<LeakRecorder> ALL = new ConcurrentLinkedQueue<>();
    private static final Queue<String> LEAKS = new ConcurrentLinkedQueue<>();

    public LeakRecorder(Class<?> resource, int samplingInterval) {
        super(resource, samplingInterval);
        ALL.add(this);
    }

    /** Netty's factory looks for this constructor too. */
    public LeakRecorder(Class<?> resource, int samplingInterval, long maxActive) {
        this(resource, samplingInterval);
    }

    /** Collects garbage, and returns the leaks found since the last call. */
    public static List<String> takeLeaks() throws InterruptedException {
        if (!ALL.isEmpty()) {
            // References are queued in batches, so the second round proves that the first is complete.
            collect();
            collect();
            ALL.forEach(LeakRecorder::look);
        }
        List<String> leaks = new ArrayList<>();
        for (String leak = LEAKS.poll(); leak != null; leak = LEAKS.poll()) {
            leaks.add(leak);
        }
        return leaks;
    }

    private static void collect() throws InterruptedException {
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        Reference<Object> marker = new WeakReference<>(new Object(), queue);
        try {
            do {
                System.gc();
            } while (queue.remove(1000) == null);
        } finally {
            Reference.reachabilityFence(marker);
        }
    }

    /** Netty looks for leaks only when it starts to track something. */
    private void look() {
        Object resource = new Object();
        ResourceLeakTracker<Object> tracker = trackForcibly(resource);
        tracker.close(resource);
    }

    @Override
    protected boolean needReport() {
        return true;
    }

    @Override
    protected void reportTracedLeak(String resource, String records) {
        LEAKS.add(resource + " was never released." + records);
    }

    @Override
    protected void reportUntracedLeak(String resource) {
        reportTracedLeak(resource, "");
    }
}
