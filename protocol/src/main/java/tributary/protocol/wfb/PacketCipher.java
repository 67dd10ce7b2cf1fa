package tributary.protocol.wfb;

/**
 * Seals and opens data packets with the original ChaCha20-Poly1305: a 64-bit nonce, not the IETF variant's 96. An
 * instance serves one thread.
 */
public sealed interface PacketCipher permits SodiumCipher, PortableCipher {
    /** What {@link #open} returns for bytes that this key did not seal. */
    int NOT_AUTHENTIC = -1;

    /** Decrypts a data packet into {@code fragment} and returns the fragment's length, or {@link #NOT_AUTHENTIC}. */
    int open(byte[] buffer, int offset, int length, byte[] fragment);

    /** Writes the data packet of a fragment to {@code packet} and returns the packet's length. */
    int seal(long position, byte[] fragment, int length, byte[] packet);

    /** Names the implementation in use: libsodium, or the three times slower BouncyCastle where that cannot load. */
    static String implementation() {
        return SodiumCipher.isAvailable() ? "libsodium" : "BouncyCastle";
    }
}
