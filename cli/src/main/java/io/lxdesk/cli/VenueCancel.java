package io.lxdesk.cli;

import io.lxdesk.Cancellation;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.OrderFilter;
import java.nio.file.Path;
import java.util.List;

/** The second half of a halt: cancelling the account's open orders at the venue, whether or not anything trades. */
final class VenueCancel {
    private static final int ATTEMPTS = 3;

    private VenueCancel() {}

    /** Running clients cancel too, so an order may be gone between a listing and its cancel. */
    static void all(Path config, Console console, Access access) throws InterruptedException {
        try (Desk desk = new Desk(DeskFile.load(config, console, access), SettingNames.IN_FILE, console)) {
            List<String> left = List.of();
            for (int attempt = 0; attempt == 0 || (attempt < ATTEMPTS && !left.isEmpty()); attempt++) {
                Cancellation done = new Pacer(console).run(() -> desk.client.cancelAll(OrderFilter.ALL));
                desk.reported.add(done);
                left = done.failed();
            }
            if (!left.isEmpty()) {
                throw new LxException(ErrorCode.INVALID_REQUEST, "the venue did not cancel " + String.join(", ", left));
            }
        }
    }
}
