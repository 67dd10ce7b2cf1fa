package tributary.node.internal.cli;

import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** Asks for secrets, which must never be arguments: unseen at a terminal, and otherwise a line of standard input each. */
@SuppressWarnings("SystemConsoleNull") // Java 17 has no other way to ask, and 25 answers the same way.
final class Prompt {
    private final BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));

    String secret(String what) {
        Console terminal = System.console();
        if (terminal != null) {
            char[] typed = terminal.readPassword("%s: ", what);
            if (typed != null) {
                return new String(typed);
            }
        } else {
            try {
                String line = input.readLine();
                if (line != null) {
                    return line;
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        throw new CommandException("standard input ended before this: " + what);
    }

    /** A person types it twice. */
    String newPassword() {
        String password = secret("New password");
        if (System.console() != null && !password.equals(secret("The same again"))) {
            throw new CommandException("the two passwords differ");
        }
        return password;
    }
}
