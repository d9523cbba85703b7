package io.lxdesk.audit.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** What a journal's builder was told. It is not changed once a builder holds it. */
public final class Settings {
    public final Path directory;
    public @Nullable LongSupplier clock;
    public @Nullable LongSupplier freeSpace;
    public Duration syncEvery = Duration.ofSeconds(1);
    public boolean syncBeforeSend;
    public Checkpoint.@Nullable Signer signer;
    public Duration checkpointEvery = Duration.ofSeconds(10);
    public @Nullable Path checkpointCopy;
    public Keyring keys = Keyring.NONE;

    /** Zero to keep everything. */
    public int retainDays;

    public long reserveBytes = 64 << 20;
    public long resumeEvery = 250_000;
    public Consumer<String> onProblem =
            problem -> System.getLogger("io.lxdesk.audit").log(System.Logger.Level.WARNING, problem);

    public Settings(Path directory) {
        this.directory = directory;
    }

    public Settings copy() {
        Settings copy = new Settings(directory);
        copy.clock = clock;
        copy.freeSpace = freeSpace;
        copy.syncEvery = syncEvery;
        copy.syncBeforeSend = syncBeforeSend;
        copy.signer = signer;
        copy.checkpointEvery = checkpointEvery;
        copy.checkpointCopy = checkpointCopy;
        copy.keys = keys;
        copy.retainDays = retainDays;
        copy.reserveBytes = reserveBytes;
        copy.resumeEvery = resumeEvery;
        copy.onProblem = onProblem;
        return copy;
    }
}
