package tributary.protocol.wfb;

import static tributary.protocol.wfb.Packets.DATA_HEADER_BYTES;
import static tributary.protocol.wfb.Packets.TAG_BYTES;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;

/** The packet cipher in libsodium: the system's copy if it has one, or else the one that lazysodium's jar carries. */
final class SodiumCipher implements PacketCipher {
    private static final boolean AVAILABLE = load();
    private static final int KEY_BYTES = 32;
    private static final int PACKET_AT = 64 - DATA_HEADER_BYTES;

    /** The key, then a packet that is worked on in place, with its ciphertext on a cache line. */
    private final ByteBuffer memory = ByteBuffer.allocateDirect(PACKET_AT + Packets.MAX_BYTES);

    private final long key = Pointer.nativeValue(Native.getDirectBufferPointer(memory));
    private final long header = key + PACKET_AT;
    private final long text = header + DATA_HEADER_BYTES;

    SodiumCipher(byte[] key) {
        memory.put(0, key, 0, KEY_BYTES);
    }

    static boolean isAvailable() {
        return AVAILABLE;
    }

    @Override
    public int open(byte[] buffer, int offset, int length, byte[] fragment) {
        if (!Packets.isData(buffer, offset, length)) {
            return NOT_AUTHENTIC;
        }
        memory.put(PACKET_AT, buffer, offset, length);
        int sealed = length - DATA_HEADER_BYTES;
        if (Sodium.crypto_aead_chacha20poly1305_decrypt(
                        text, 0, 0, text, sealed, header, DATA_HEADER_BYTES, header + 1, key)
                != 0) {
            return NOT_AUTHENTIC;
        }
        memory.get(PACKET_AT + DATA_HEADER_BYTES, fragment, 0, sealed - TAG_BYTES);
        return sealed - TAG_BYTES;
    }

    @Override
    public int seal(long position, byte[] fragment, int length, byte[] packet) {
        int total = DATA_HEADER_BYTES + length + TAG_BYTES;
        if (total > Packets.MAX_BYTES) {
            throw new IllegalArgumentException("a fragment cannot have " + length + " bytes");
        }
        Packets.writeDataHeader(packet, position);
        memory.put(PACKET_AT, packet, 0, DATA_HEADER_BYTES).put(PACKET_AT + DATA_HEADER_BYTES, fragment, 0, length);
        Sodium.crypto_aead_chacha20poly1305_encrypt(
                text, 0, text, length, header, DATA_HEADER_BYTES, 0, header + 1, key);
        memory.get(PACKET_AT, packet, 0, total);
        return total;
    }

    private static boolean load() {
        try {
            if (!Platform.isLinux() || !Platform.is64Bit()) {
                return false;
            }
            Native.register(Sodium.class, library());
            return Sodium.sodium_init() >= 0;
        } catch (IOException | LinkageError e) {
            return false;
        }
    }

    private static NativeLibrary library() throws IOException {
        try {
            return NativeLibrary.getInstance("libsodium.so.23");
        } catch (UnsatisfiedLinkError notInstalled) {
            String resource = Platform.isARM() ? "/arm64/libsodium.so" : "/linux64/libsodium.so";
            File file = Native.extractFromResourcePath(resource, SodiumCipher.class.getClassLoader());
            NativeLibrary bundled = NativeLibrary.getInstance(file.getAbsolutePath());
            Files.deleteIfExists(file.toPath());
            return bundled;
        }
    }

    /** A packet's pointers pass as longs, which costs no marshalling. */
    static final class Sodium {
        static native int sodium_init();

        static native int crypto_scalarmult_base(byte[] publicKey, byte[] secretKey);

        static native int crypto_box_beforenm(byte[] key, byte[] publicKey, byte[] secretKey);

        static native int crypto_box_easy_afternm(
                byte[] sealed, byte[] plain, long plainLength, byte[] nonce, byte[] key);

        static native int crypto_box_open_easy_afternm(
                byte[] plain, byte[] sealed, long sealedLength, byte[] nonce, byte[] key);

        static native int crypto_aead_chacha20poly1305_decrypt(
                long plain,
                long plainLengthOut,
                long unused,
                long sealed,
                long sealedLength,
                long header,
                long headerLength,
                long nonce,
                long key);

        static native int crypto_aead_chacha20poly1305_encrypt(
                long sealed,
                long sealedLengthOut,
                long plain,
                long plainLength,
                long header,
                long headerLength,
                long unused,
                long nonce,
                long key);
    }
}
