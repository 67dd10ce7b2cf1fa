package tributary.protocol.wfb;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;

/** The 64 bytes of either side's key file: its own X25519 secret key, then the other side's public key. */
abstract sealed class KeyFile permits GroundKey, DroneKey {
    static final int BYTES = 64;
    private static final int HALF = 32;
    private static final int MAX_TRAILING_BYTES = 8;

    private final byte[] bytes;
    final Box box;

    KeyFile(byte[] bytes) {
        if (!isKeyAndLineEnds(bytes)) {
            throw new IllegalArgumentException(wrongSize("the key", bytes.length));
        }
        this.bytes = Arrays.copyOf(bytes, BYTES);
        this.box = new Box(secret(), otherPublic());
    }

    static byte[] readBytes(Path file) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(BYTES + MAX_TRAILING_BYTES + 1);
        } catch (NoSuchFileException e) {
            throw new IOException("there is no key file " + file, e);
        } catch (AccessDeniedException e) {
            throw new IOException("this user may not read the key file " + file, e);
        } catch (IOException e) {
            throw new IOException("cannot read the key file " + file + ": " + e.getMessage(), e);
        }
        if (!isKeyAndLineEnds(bytes)) {
            throw new IOException(wrongSize("the key file " + file, Math.max(bytes.length, Files.size(file))));
        }
        if (!Box.isUsablePublicKey(Arrays.copyOfRange(bytes, HALF, BYTES))) {
            throw new IOException("the key file " + file + " is damaged: " + Box.UNUSABLE_KEY);
        }
        return bytes;
    }

    /** An editor or {@code echo} adds a line end. Anything else after the key means that the file is not one. */
    private static boolean isKeyAndLineEnds(byte[] bytes) {
        for (int at = BYTES; at < bytes.length; at++) {
            if (bytes[at] != '\n' && bytes[at] != '\r') {
                return false;
            }
        }
        return bytes.length >= BYTES && bytes.length <= BYTES + MAX_TRAILING_BYTES;
    }

    private static String wrongSize(String what, long size) {
        return what + " has the wrong size: " + size + " bytes, where a WFB-ng key is " + BYTES
                + " raw bytes; copy it as a binary file, not as text";
    }

    /** The bytes of the key file. */
    public final byte[] bytes() {
        return bytes.clone();
    }

    /** A short name for the pair, such as {@code 3f2a-91c0-77de}. A gs.key and its drone.key have the same. */
    public final String fingerprint() {
        byte[][] publicKeys = {Box.publicKeyOf(secret()), otherPublic()};
        Arrays.sort(publicKeys, Arrays::compareUnsigned);
        MessageDigest sha;
        try {
            sha = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
        sha.update(publicKeys[0]);
        byte[] digest = sha.digest(publicKeys[1]);
        HexFormat hex = HexFormat.of();
        return hex.formatHex(digest, 0, 2) + "-" + hex.formatHex(digest, 2, 4) + "-" + hex.formatHex(digest, 4, 6);
    }

    @Override
    public final boolean equals(Object other) {
        return other instanceof KeyFile key && Arrays.equals(bytes, key.bytes);
    }

    @Override
    public final int hashCode() {
        return Arrays.hashCode(otherPublic());
    }

    @Override
    public final String toString() {
        return "key " + fingerprint();
    }

    private byte[] secret() {
        return Arrays.copyOf(bytes, HALF);
    }

    private byte[] otherPublic() {
        return Arrays.copyOfRange(bytes, HALF, BYTES);
    }
}
