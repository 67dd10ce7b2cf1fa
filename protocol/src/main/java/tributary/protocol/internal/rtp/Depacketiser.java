package tributary.protocol.internal.rtp;

import tributary.protocol.internal.nal.UnitSplitter;

/** Gives the units in video packets (RFC 6184, RFC 7798) to a splitter. It allocates nothing. */
public final class Depacketiser {
    private final UnitSplitter units;
    private final VideoCodec.UnitConsumer wholeUnit = this::whole;
    private final byte[] header = new byte[2];

    public Depacketiser(UnitSplitter units) {
        this.units = units;
    }

    /** Takes a packet that {@link VideoTrack} found to be video. */
    public void accept(VideoCodec codec, RtpPacket packet) {
        if (!codec.isFragment(packet)) {
            codec.forEachUnit(packet, wholeUnit);
            return;
        }
        byte[] bytes = packet.buffer();
        int start = packet.payloadStart();
        int body = start + codec.headerBytes + 1;
        byte flags = bytes[body - 1];
        if ((flags & VideoCodec.FRAGMENT_START) != 0) {
            header[0] = codec.withType(bytes[start], codec.fragmentedType(flags));
            header[1] = bytes[start + 1];
            units.begin();
            units.append(header, 0, codec.headerBytes);
        }
        units.append(bytes, body, packet.payloadEnd());
        if ((flags & VideoCodec.FRAGMENT_END) != 0) {
            units.end();
        }
    }

    private void whole(byte[] bytes, int start, int end) {
        units.begin();
        units.append(bytes, start, end);
        units.end();
    }
}
