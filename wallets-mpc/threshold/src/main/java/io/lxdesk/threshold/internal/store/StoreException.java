package io.lxdesk.threshold.internal.store;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A failure in one line that names the file and the cause, and holds no secret. */
public final class StoreException extends IOException {
    private static final long serialVersionUID = 1;

    public StoreException(Path file, String cause) {
        super(file + ": " + cause);
    }

    /** Puts a failure in words, since the JDK tells the common ones apart only by their class. */
    public static StoreException of(Path file, IOException failure) {
        if (failure instanceof StoreException known) {
            return known;
        }
        StoreException explained = new StoreException(file, reason(failure));
        explained.initCause(failure);
        return explained;
    }

    private static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file or directory";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (failure instanceof FileAlreadyExistsException) {
            return "it already exists, and is never replaced";
        }
        String reason = failure instanceof FileSystemException named ? named.getReason() : failure.getMessage();
        return reason == null ? "it cannot be read or written" : reason;
    }
}
