package io.lxdesk.cli;

import java.util.List;

/** Shows frames of text: each over the last on a terminal, and otherwise each below the last. */
final class Screen {
    // A line that wrapped would spoil the count of lines to go back by.
    private static final String NO_WRAP = "\033[?7l";
    private static final String WRAP = "\033[?7h";
    private static final String CLEAR_LINE = "\033[K";
    private static final String CLEAR_BELOW = "\033[J";

    private final Console console;
    private final boolean inPlace;
    private int drawn;

    Screen(Console console, boolean inPlace) {
        this.console = console;
        this.inPlace = inPlace;
    }

    void show(List<String> lines) {
        StringBuilder text = new StringBuilder(inPlace ? back() + NO_WRAP : drawn > 0 ? "\n" : "");
        lines.forEach(line -> text.append(Console.printable(line))
                .append(inPlace ? CLEAR_LINE : "")
                .append('\n'));
        // In one write, so that the frame does not flicker and a signal does not leave wrapping off.
        write(text + (inPlace ? CLEAR_BELOW + WRAP : ""));
        drawn = lines.size();
    }

    /** Makes way for a line on standard error, which shares the terminal. Returns whether a frame was taken away. */
    boolean erase() {
        boolean erasing = inPlace && drawn > 0;
        if (erasing) {
            write(back() + CLEAR_BELOW);
            drawn = 0;
        }
        return erasing;
    }

    private String back() {
        return drawn == 0 ? "" : "\r\033[" + drawn + "A";
    }

    private void write(String text) {
        console.out.print(text);
        console.out.flush();
    }
}
