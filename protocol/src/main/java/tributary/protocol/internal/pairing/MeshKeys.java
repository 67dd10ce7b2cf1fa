package tributary.protocol.internal.pairing;

import java.util.Optional;

/** The mesh's key, and during a rekey the one that will follow it. Each is 32 bytes in hex. */
public record MeshKeys(String current, Optional<String> next) {
    @Override
    public String toString() {
        return "MeshKeys[" + (next.isPresent() ? "two" : "one") + "]";
    }
}
