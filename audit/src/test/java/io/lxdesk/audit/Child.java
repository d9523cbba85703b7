package io.lxdesk.audit;

import java.io.UncheckedIOException;
import java.nio.file.Path;

/** The other process in {@link OtherProcessTest}. */
final class Child {
    private Child() {}

    public static void main(String[] args) {
        Path directory = Path.of(args[1]);
        if (args[0].equals("verify")) {
            System.out.println(JournalReader.of(directory).verify().records());
            return;
        }
        try (Journal journal = Journal.open(directory)) {
            journal.append(Journals.event(journal.size() + 1));
            // Ends by itself if the test has gone, since printing then fails.
            while (args[0].equals("stream") && !System.out.checkError()) {
                for (int i = 0; i < 1000; i++) {
                    journal.append(Journals.event(journal.size() + 1));
                }
                System.out.println(journal.size());
            }
        } catch (IllegalStateException | UncheckedIOException e) {
            System.out.println(e.getMessage());
            return;
        }
        System.out.println(JournalReader.of(directory).verify().records() + " analytics.disable="
                + System.getProperty("chronicle.analytics.disable"));
    }
}
