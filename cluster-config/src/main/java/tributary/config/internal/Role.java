package tributary.config.internal;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What a node does. */
public enum Role {
    /** Receives alone, with no mesh. */
    DIRECT,
    /** Passes what it hears to the receiver. */
    RELAY,
    /** Combines its own radios with the relays', and is the mesh's authority. */
    RECEIVER;

    /** Reads a role's name, in either letter case. */
    public static Optional<Role> parse(String text) {
        return Arrays.stream(values())
                .filter(role -> role.name().equalsIgnoreCase(text.strip()))
                .findFirst();
    }

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
