package tributary.protocol.internal.rtp;

import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.nal.SequenceSet;
import tributary.protocol.internal.nal.UnitSplitter;

/** What differs between H.264 (RFC 6184) and H.265 (RFC 7798) in RTP: the NAL unit header and its type numbers. */
public enum VideoCodec {
    H264("H.264", 1, 24, 28) {
        @Override
        int type(byte first) {
            return first & 0x1f;
        }

        @Override
        byte withType(byte first, int type) {
            return (byte) ((first & 0xe0) | type);
        }

        @Override
        Kind kind(int type) {
            return switch (type) {
                case 1 -> Kind.SLICE;
                case 5 -> Kind.KEY_SLICE;
                case 6 -> Kind.SEI;
                case 7 -> Kind.SPS;
                case 8 -> Kind.PPS;
                case 9, 12 -> Kind.PADDING;
                default -> type >= 1 && type <= 23 ? Kind.RARE : Kind.INVALID;
            };
        }
    },
    H265("H.265", 2, 48, 49) {
        @Override
        int type(byte first) {
            return (first >> 1) & 0x3f;
        }

        @Override
        byte withType(byte first, int type) {
            return (byte) ((first & 0x81) | type << 1);
        }

        @Override
        Kind kind(int type) {
            return switch (type) {
                case 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 -> Kind.SLICE;
                case 16, 17, 18, 19, 20, 21 -> Kind.KEY_SLICE;
                case 32 -> Kind.VPS;
                case 33 -> Kind.SPS;
                case 34 -> Kind.PPS;
                case 35, 38 -> Kind.PADDING;
                case 39, 40 -> Kind.SEI;
                default -> type < 48 ? Kind.RARE : Kind.INVALID;
            };
        }

        @Override
        boolean validHeader(byte[] bytes, int at) {
            boolean baseLayer = (bytes[at] & 1) == 0 && (bytes[at + 1] & 0xf8) == 0;
            return super.validHeader(bytes, at) && baseLayer && bytes[at + 1] != 0;
        }
    };

    /** What a NAL unit is for. */
    public enum Kind {
        SLICE,
        KEY_SLICE,
        VPS,
        SPS,
        PPS,
        SEI,
        /** Filler and access unit delimiters, which no decoder needs. */
        PADDING,
        /** Allowed, but no evidence for the codec. */
        RARE,
        INVALID;

        public boolean isSlice() {
            return this == SLICE || this == KEY_SLICE;
        }

        boolean isEvidence() {
            return this != INVALID && this != RARE;
        }
    }

    static final int FRAGMENT_START = 0x80;
    static final int FRAGMENT_END = 0x40;

    private final String title;
    final int headerBytes;
    final int aggregationType;
    final int fragmentType;

    VideoCodec(String title, int headerBytes, int aggregationType, int fragmentType) {
        this.title = title;
        this.headerBytes = headerBytes;
        this.aggregationType = aggregationType;
        this.fragmentType = fragmentType;
    }

    /** The name that people know. {@link #name()} is the one in SDP. */
    public String title() {
        return title;
    }

    abstract int type(byte first);

    abstract byte withType(byte first, int type);

    abstract Kind kind(int type);

    boolean validHeader(byte[] bytes, int at) {
        return bytes[at] >= 0;
    }

    public int headerBytes() {
        return headerBytes;
    }

    /** Whether a unit follows its picture's slices, where most precede them. */
    public boolean isSuffix(byte first) {
        int type = type(first);
        return this == H264 ? type == 10 || type == 11 : type == 36 || type == 37 || type == 40;
    }

    /** Null unless the unit is a well-formed sequence parameter set. */
    @Nullable
    SequenceSet sequenceSet(byte[] unit, int start, int end) {
        return this == H264 ? SequenceSet.ofH264(unit, start + 1, end) : SequenceSet.ofH265(unit, start + 2, end);
    }

    /** The codec whose first parameter set this unit is, or null. Other data next to never reads as one. */
    public static @Nullable VideoCodec openedBy(byte[] unit, int start, int end) {
        return H264.isOpeningUnit(unit, start, end) ? H264 : H265.isOpeningUnit(unit, start, end) ? H265 : null;
    }

    /** The same of the units after any start codes in the bytes. */
    public static @Nullable VideoCodec openedWithin(byte[] bytes, int start, int end) {
        VideoCodec found = null;
        for (int at = UnitSplitter.afterStartCode(bytes, start, end);
                at >= 0 && found == null;
                at = UnitSplitter.afterStartCode(bytes, at, end)) {
            found = openedBy(bytes, at, end);
        }
        return found;
    }

    private boolean isOpeningUnit(byte[] unit, int start, int end) {
        return end - start > headerBytes
                && validHeader(unit, start)
                && isOpeningSet(kindOf(unit[start]), unit, start + headerBytes, end);
    }

    private boolean isOpeningSet(Kind kind, byte[] bytes, int body, int end) {
        return this == H264
                ? kind == Kind.SPS && SequenceSet.ofH264(bytes, body, end) != null
                : kind == Kind.VPS
                        && end - body >= 4
                        && (bytes[body] & 0x0f) == 0x0c
                        && RtpPacket.u16(bytes, body + 2) == 0xffff;
    }

    /** Whether a packet, which {@link #inspect} found to be of that kind, holds this codec's first parameter set. */
    boolean opensStream(RtpPacket packet, Kind kind) {
        byte[] bytes = packet.buffer();
        int end = packet.payloadEnd();
        int at = packet.payloadStart() + headerBytes;
        if (kind == Kind.INVALID) {
            return false;
        }
        if (type(bytes[packet.payloadStart()]) == aggregationType) {
            for (; at < end; at += 2 + RtpPacket.u16(bytes, at)) {
                if (isOpeningUnit(bytes, at + 2, at + 2 + RtpPacket.u16(bytes, at))) {
                    return true;
                }
            }
            return false;
        }
        if (isFragment(packet) && (bytes[at++] & FRAGMENT_START) == 0) {
            return false;
        }
        boolean mayLeadGluedUnits = kind == Kind.PADDING || kind == Kind.SEI;
        return mayLeadGluedUnits ? openedWithin(bytes, at, end) == this : isOpeningSet(kind, bytes, at, end);
    }

    /** Of a unit at the start of the bytes. One with a malformed header, or of an upper layer, is INVALID. */
    public Kind kindOf(byte[] unit, int length) {
        return length >= headerBytes && validHeader(unit, 0) ? kindOf(unit[0]) : Kind.INVALID;
    }

    public Kind kindOf(byte first) {
        return kind(type(first));
    }

    /** The type of the unit that a fragment belongs to. */
    int fragmentedType(byte fragmentHeader) {
        return fragmentHeader & (this == H264 ? 0x1f : 0x3f);
    }

    /**
     * Checks the structure of an RTP payload. The answer is INVALID, or the kind of its last unit.
     * The other classes here rely on this check having passed.
     */
    Kind inspect(RtpPacket packet) {
        byte[] bytes = packet.buffer();
        int start = packet.payloadStart();
        int end = packet.payloadEnd();
        if (end - start < headerBytes || !validHeader(bytes, start)) {
            return Kind.INVALID;
        }
        int type = type(bytes[start]);
        int at = start + headerBytes;
        if (type == fragmentType) {
            return at < end ? kind(fragmentedType(bytes[at])) : Kind.INVALID;
        }
        if (type != aggregationType) {
            return kind(type);
        }
        Kind found = Kind.INVALID;
        while (at < end) {
            int size = at + 2 <= end ? RtpPacket.u16(bytes, at) : 0;
            at += 2;
            if (size < headerBytes || at + size > end || !validHeader(bytes, at) || kindOf(bytes[at]) == Kind.INVALID) {
                return Kind.INVALID;
            }
            found = kindOf(bytes[at]);
            at += size;
        }
        return found;
    }

    /** Receives a NAL unit, header included, that stays in the caller's buffer. */
    public interface UnitConsumer {
        void accept(byte[] bytes, int start, int end);
    }

    boolean isFragment(RtpPacket packet) {
        return type(packet.buffer()[packet.payloadStart()]) == fragmentType;
    }

    /** Visits the whole units of a packet that is not a fragment. */
    void forEachUnit(RtpPacket packet, UnitConsumer consumer) {
        byte[] bytes = packet.buffer();
        if (type(bytes[packet.payloadStart()]) != aggregationType) {
            consumer.accept(bytes, packet.payloadStart(), packet.payloadEnd());
            return;
        }
        int at = packet.payloadStart() + headerBytes;
        while (at < packet.payloadEnd()) {
            int end = at + 2 + RtpPacket.u16(bytes, at);
            consumer.accept(bytes, at + 2, end);
            at = end;
        }
    }
}
