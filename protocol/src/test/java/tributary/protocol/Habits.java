package tributary.protocol;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import tributary.protocol.internal.mpegts.TransportStreamWriter;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.PayloadCutter;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.internal.rtp.VideoCodec;

/** One way in which a camera may pack its footage. */
public record Habits(Packing packing, Marker marker, Clock clock, Microphone microphone, int payloadType) {
    public static final Habits SANE = new Habits(Packing.RTP, Marker.LAST, Clock.SANE, Microphone.NONE, 96);
    public static final long PICTURE_NS = 1_000_000_000L / 30;

    public enum Packing {
        RTP,
        /** A picture's units as one, with start codes inside. */
        RTP_GLUED,
        MPEG_TS,
        MPEG_TS_IN_RTP,
        /** In pieces that pay no heed to its packets, as from a pipe. */
        MPEG_TS_CUT_ANYWHERE,
        ANNEX_B;

        public boolean isRtp() {
            return this == RTP || this == RTP_GLUED;
        }
    }

    public enum Marker {
        LAST,
        EACH_UNIT,
        NEVER
    }

    public enum Clock {
        SANE,
        STILL,
        MILLISECONDS,
        MICROSECONDS,
        RANDOM
    }

    public enum Microphone {
        NONE,
        OPUS,
        ALAW,
        ULAW
    }

    public static Habits of(Packing packing) {
        return new Habits(packing, Marker.LAST, Clock.SANE, Microphone.NONE, 96);
    }

    public Habits with(Microphone sound) {
        return new Habits(packing, marker, clock, sound, payloadType);
    }

    /** The payloads, with sizes, sources and first numbers drawn from {@code random}. */
    public List<Clip.Payload> pack(Footage footage, Random random) {
        Packer packer = new Packer(footage.codec(), random);
        int first = random.nextInt(1 << 30);
        for (int i = 0; i < footage.pictures().size(); i++) {
            long place = footage.places().get(i);
            long ticks = switch (clock) {
                case SANE -> place * 3000;
                case STILL -> 0;
                case MILLISECONDS -> place * 1000 / 30;
                case MICROSECONDS -> place * 1_000_000 / 30;
                case RANDOM -> random.nextInt(1 << 30);
            };
            packer.picture(footage.pictures().get(i), first + ticks, i * PICTURE_NS);
        }
        List<Clip.Payload> payloads = new ArrayList<>(sound(footage.pictures().size() * PICTURE_NS, random));
        payloads.addAll(packer.payloads);
        payloads.sort(Comparator.comparingLong(Clip.Payload::atNs));
        return payloads;
    }

    /** It comes under the video's own payload type, and its first bytes often read as the start of a unit. */
    private List<Clip.Payload> sound(long lengthNs, Random random) {
        List<Clip.Payload> packets = new ArrayList<>();
        int ssrc = random.nextInt();
        for (int i = 0; microphone != Microphone.NONE && i * 20_000_000L < lengthNs; i++) {
            byte[] packet = new byte[RtpPacket.HEADER_BYTES + 160];
            random.nextBytes(packet);
            packet[RtpPacket.HEADER_BYTES] = 0x7c;
            for (int at = 0; microphone != Microphone.OPUS && at < 160; at++) {
                packet[RtpPacket.HEADER_BYTES + at] =
                        encode(900 * Math.sin((i * 160 + at) / 3.0) + 100 * random.nextGaussian());
            }
            int step = microphone == Microphone.OPUS ? 960 : 160;
            RtpPacket.writeHeader(
                    ByteBuffer.wrap(packet), false, payloadType < 96 ? 113 : payloadType, i, i * step, ssrc);
            packets.add(new Clip.Payload(i * 20_000_000L, packet));
        }
        return packets;
    }

    private byte encode(double sample) {
        boolean alaw = microphone == Microphone.ALAW;
        int size = (int) Math.abs(sample) + (alaw ? 0 : 0x84);
        int segment = Math.max(0, 24 - Integer.numberOfLeadingZeros(size));
        int code = segment << 4 | ((size >> (3 + (alaw ? Math.max(segment, 1) : segment))) & 0x0f);
        return (byte) ((code | ((sample < 0) == alaw ? 0 : 0x80)) ^ (alaw ? 0x55 : 0xff));
    }

    private final class Packer {
        final List<Clip.Payload> payloads = new ArrayList<>();
        private final ByteArrayOutputStream stream = new ByteArrayOutputStream();
        private final TransportStreamWriter muxer = new TransportStreamWriter(stream);
        private final VideoCodec codec;
        private final int mtu;
        private final int ssrc;
        private int sequence;

        Packer(VideoCodec codec, Random random) {
            this.codec = codec;
            mtu = random.nextInt(600, 1400);
            ssrc = random.nextInt();
            sequence = random.nextInt();
        }

        void picture(List<byte[]> units, long ticks, long atNs) {
            Frame frame = Frame.of(codec, ticks, Frame.Entry.IDR, units);
            ByteBuffer annexB = ByteBuffer.allocate(frame.length());
            frame.putAnnexB(annexB);
            if (packing.isRtp()) {
                rtp(
                        packing == Packing.RTP ? units : List.of(Arrays.copyOfRange(annexB.array(), 4, frame.length())),
                        ticks,
                        atNs);
                return;
            }
            try {
                if (packing == Packing.ANNEX_B) {
                    stream.write(annexB.array());
                } else {
                    muxer.write(frame, ticks);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            int size = packing == Packing.MPEG_TS || packing == Packing.MPEG_TS_IN_RTP ? mtu / 188 * 188 : mtu;
            int header = packing == Packing.MPEG_TS_IN_RTP ? RtpPacket.HEADER_BYTES : 0;
            byte[] bytes = stream.toByteArray();
            stream.reset();
            for (int at = 0; at < bytes.length; at += size) {
                byte[] payload = new byte[header + Math.min(size, bytes.length - at)];
                System.arraycopy(bytes, at, payload, header, payload.length - header);
                if (header > 0) {
                    RtpPacket.writeHeader(ByteBuffer.wrap(payload), false, 33, sequence++, (int) ticks, ssrc);
                }
                payloads.add(new Clip.Payload(atNs, payload));
            }
        }

        private void rtp(List<byte[]> units, long ticks, long atNs) {
            PayloadCutter cutter = new PayloadCutter(new byte[mtu], (packet, end, last) -> {
                RtpPacket.writeHeader(ByteBuffer.wrap(packet), last, payloadType, sequence++, (int) ticks, ssrc);
                payloads.add(new Clip.Payload(atNs, Arrays.copyOf(packet, end)));
            });
            for (int i = 0; i < units.size(); i++) {
                boolean marked = marker == Marker.EACH_UNIT || (marker == Marker.LAST && i == units.size() - 1);
                cutter.cutUnit(codec, units.get(i), 0, units.get(i).length, marked);
            }
        }
    }
}
