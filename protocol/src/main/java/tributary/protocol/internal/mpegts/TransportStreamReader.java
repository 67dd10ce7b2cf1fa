package tributary.protocol.internal.mpegts;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.internal.sound.Sound;

/**
 * Reads the video and the Opus sound out of an MPEG transport stream (ISO 13818-1) that comes in pieces of any size.
 * It goes by the PES headers and needs no tables, so it can start anywhere.
 */
public final class TransportStreamReader {
    /** Receives what is found, in buffers that are used again. */
    public interface Out {
        void videoBegins(long pts, boolean randomAccess);

        void video(byte[] bytes, int start, int end);

        /** The PES packet has its stated length, or was padded as only a last piece need be. */
        void videoMayEnd();

        void videoLost();

        void opus(long pts, byte[] packet);
    }

    public static final int PACKET_BYTES = 188;
    /** A piece of this size holds three sync bytes wherever it begins. */
    public static final int RECOGNISABLE_BYTES = 3 * PACKET_BYTES;

    public static final long NO_TIME = -1;
    static final int PRIVATE_STREAM = 0xbd;
    static final int OPUS_PREFIX = 0x7fe0;
    private static final byte SYNC = 0x47;
    private static final int PES_HEADER_BYTES = 9;
    /** Of another video stream, with none of the one in hand between them. */
    private static final int STARTS_TO_SWITCH = 4;

    private final Out out;
    private final byte[] partial = new byte[PACKET_BYTES];
    private final ByteArrayOutputStream sound = new ByteArrayOutputStream();
    private int partialBytes;
    private boolean inSync;
    private int videoPid = -1;
    private int videoCount;
    private int videoLeft;
    private int foreignStarts;
    private int soundPid = -1;
    private int soundCount;
    private int soundLeft;
    private long soundPts;

    public TransportStreamReader(Out out) {
        this.out = out;
    }

    /** Whether the bytes are whole packets. */
    public static boolean isAligned(byte[] bytes, int start, int end) {
        return end > start && (end - start) % PACKET_BYTES == 0 && syncsFrom(bytes, start, end);
    }

    /** Whether the bytes are a piece of a stream, cut anywhere. */
    public static boolean isWithin(byte[] bytes, int start, int end) {
        for (int at = start; at < start + PACKET_BYTES && at + 2 * PACKET_BYTES < end; at++) {
            if (syncsFrom(bytes, at, end)) {
                return true;
            }
        }
        return false;
    }

    private static boolean syncsFrom(byte[] bytes, int start, int end) {
        for (int at = start; at < end; at += PACKET_BYTES) {
            if (bytes[at] != SYNC) {
                return false;
            }
        }
        return true;
    }

    public boolean isInSync() {
        return inSync;
    }

    public void accept(byte[] bytes, int start, int end) {
        int at = start;
        if (partialBytes > 0) {
            int taken = Math.min(PACKET_BYTES - partialBytes, end - start);
            if (syncsFrom(bytes, start + taken, end)) {
                System.arraycopy(bytes, start, partial, partialBytes, taken);
                partialBytes += taken;
                at += taken;
                if (partialBytes < PACKET_BYTES) {
                    return;
                }
                read(partial, 0);
            }
            partialBytes = 0;
        }
        while (at < end) {
            inSync = bytes[at] == SYNC && (inSync || syncsFrom(bytes, at, Math.min(end, at + RECOGNISABLE_BYTES)));
            if (!inSync) {
                at++;
            } else if (end - at < PACKET_BYTES) {
                partialBytes = end - at;
                System.arraycopy(bytes, at, partial, 0, partialBytes);
                return;
            } else {
                read(bytes, at);
                at += PACKET_BYTES;
            }
        }
    }

    private void read(byte[] bytes, int start) {
        int end = start + PACKET_BYTES;
        int pid = RtpPacket.u16(bytes, start + 1) & 0x1fff;
        int control = bytes[start + 3];
        int fieldBytes = (control & 0x20) == 0 ? 0 : 1 + (bytes[start + 4] & 0xff);
        int fieldFlags = fieldBytes > 1 ? bytes[start + 5] : 0;
        int at = start + 4 + fieldBytes;
        if (bytes[start + 1] < 0 || (control & 0x10) == 0 || at >= end) {
            return;
        }
        int count = control & 0x0f;
        if ((bytes[start + 1] & 0x40) != 0) {
            at = begin(bytes, at, end, pid, count, (fieldFlags & 0x40) != 0);
        } else if (pid == videoPid) {
            checkVideoCount(count);
        }
        if (at >= 0 && pid == videoPid) {
            out.video(bytes, at, end);
            boolean padded = fieldBytes > 0 && (fieldFlags == 0 || bytes[start + 3 + fieldBytes] == (byte) 0xff);
            boolean bounded = videoLeft > 0;
            videoLeft = Math.max(0, videoLeft - (end - at));
            if (bounded ? videoLeft == 0 : padded) {
                out.videoMayEnd();
            }
        } else if (at >= 0 && pid == soundPid) {
            addSound(bytes, at, end, count);
        }
    }

    /** Reads a PES header. The answer is where its data begins, or -1 if that is not wanted. */
    private int begin(byte[] bytes, int at, int end, int pid, int count, boolean randomAccess) {
        if (end - at < PES_HEADER_BYTES || RtpPacket.u16(bytes, at) != 0 || bytes[at + 2] != 1) {
            return -1;
        }
        int stream = bytes[at + 3] & 0xff;
        int data = at + PES_HEADER_BYTES + (bytes[at + 8] & 0xff);
        if (data > end) {
            return -1;
        }
        int length = Math.max(0, RtpPacket.u16(bytes, at + 4) - (data - at - 6));
        long pts =
                bytes[at + 7] < 0 && data - at >= PES_HEADER_BYTES + 5 ? time(bytes, at + PES_HEADER_BYTES) : NO_TIME;
        if (stream >> 4 == 0xe && (pid == videoPid || videoPid < 0 || ++foreignStarts == STARTS_TO_SWITCH)) {
            videoCount = pid == videoPid ? videoCount : count - 1;
            videoPid = pid;
            foreignStarts = 0;
            checkVideoCount(count);
            videoLeft = length;
            out.videoBegins(pts, randomAccess);
            return data;
        }
        if (stream == PRIVATE_STREAM && end - data >= 2 && (RtpPacket.u16(bytes, data) & 0xffe0) == OPUS_PREFIX) {
            soundPid = pid;
            soundCount = count - 1;
            soundLeft = length;
            soundPts = pts;
            sound.reset();
            return data;
        }
        return -1;
    }

    private void checkVideoCount(int count) {
        if (count != ((videoCount + 1) & 0x0f)) {
            out.videoLost();
        }
        videoCount = count;
    }

    private void addSound(byte[] bytes, int at, int end, int count) {
        boolean follows = count == ((soundCount + 1) & 0x0f);
        soundCount = count;
        if (!follows || soundLeft <= 0) {
            soundLeft = 0;
            return;
        }
        sound.write(bytes, at, Math.min(soundLeft, end - at));
        soundLeft -= end - at;
        if (soundLeft <= 0) {
            splitOpus(sound.toByteArray());
        }
    }

    /** Each packet follows a control header (ETSI's draft "Opus in MPEG-TS", as ffmpeg and GStreamer write it). */
    private void splitOpus(byte[] data) {
        long pts = soundPts;
        for (int at = 0; at + 3 <= data.length && (RtpPacket.u16(data, at) & 0xffe0) == OPUS_PREFIX; ) {
            int flags = data[at + 1];
            int size = 0;
            at += 2;
            for (int part = 255; part == 255 && at < data.length; size += part) {
                part = data[at++] & 0xff;
            }
            at += 2 * Integer.bitCount(flags & 0x18); // samples to trim
            at += (flags & 0x04) != 0 && at < data.length ? 1 + (data[at] & 0xff) : 0;
            if (at + size > data.length) {
                return;
            }
            Sound packet = Sound.opus(pts, Arrays.copyOfRange(data, at, at + size));
            out.opus(pts, packet.bytes());
            pts += packet.lengthTicks();
            at += size;
        }
    }

    private static long time(byte[] bytes, int at) {
        return (bytes[at] & 0x0eL) << 29
                | (long) (RtpPacket.u16(bytes, at + 1) >> 1) << 15
                | RtpPacket.u16(bytes, at + 3) >> 1;
    }
}
