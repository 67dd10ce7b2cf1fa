package tributary.lab.internal.fuzz;

import static tributary.lab.internal.fuzz.Target.fromHex;
import static tributary.lab.internal.fuzz.Target.require;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import tributary.dataplane.internal.combine.Combiner;
import tributary.dataplane.internal.combine.Origin;
import tributary.dataplane.internal.report.CombineReport.SourceKind;
import tributary.protocol.pcap.CaptureReader;
import tributary.protocol.wfb.AirFrame;
import tributary.protocol.wfb.Announcement;
import tributary.protocol.wfb.CopyReport;
import tributary.protocol.wfb.ForwardHeader;
import tributary.protocol.wfb.LinkKeys;
import tributary.protocol.wfb.PacketCipher;
import tributary.protocol.wfb.Packets;

/** What comes from the air: radiotap frames, captures of them, and WFB-ng packets. */
final class AirTargets {
    static final int CHANNEL = 0x100;
    static final long STEP_NS = 20_000_000;
    private static final LinkKeys KEYS = LinkKeys.fromPassword("fuzz");
    private static final List<Announcement> SESSIONS = List.of(
            Announcement.fresh(0, CHANNEL, 2, 4, new Random(1)), Announcement.fresh(0, CHANNEL, 8, 12, new Random(2)));
    private static final List<PacketCipher> CIPHERS =
            SESSIONS.stream().map(Announcement::cipher).toList();

    private AirTargets() {}

    static void radiotap(byte[] frame) {
        AirFrame air = new AirFrame();
        if (air.read(frame, frame.length) == AirFrame.Kind.WFB) {
            require(
                    air.packetLength() >= 0 && air.packetOffset() + air.packetLength() <= frame.length,
                    "the packet is inside the frame");
            ForwardHeader header = new ForwardHeader();
            air.describe(0, header);
            header.write(new byte[ForwardHeader.BYTES], 0);
        }
    }

    static List<byte[]> radiotapSeeds() {
        return List.of(AirFrame.of(CHANNEL, 5745, -50, new byte[40], 40));
    }

    static void pcap(byte[] file) {
        try (CaptureReader reader = CaptureReader.of(new ByteArrayInputStream(file), "input")) {
            while (reader.next()) {
                require(reader.length() >= 0 && reader.length() <= file.length, "a frame is no longer than its file");
            }
        } catch (IOException refusal) {
            require(String.valueOf(refusal.getMessage()).contains("input"), "a refusal names the file");
        }
    }

    static List<byte[]> pcapSeeds() {
        return fromHex(
                "d4c3b2a1020004000000000000000000ffff00007f000000" + "01000000020000000400000004000000aabbccdd",
                "0a0d0d0a1c0000004d3c2b1a01000000ffffffffffffffff1c000000"
                        + "01000000200000007f000000ffff0000090001000900000000000000" + "20000000"
                        + "06000000240000000000000001000000020000000400000004000000aabbccdd24000000");
    }

    /** A fuzzer cannot forge a tag, so some records are sealed for it: that reaches the code behind the cipher. */
    static void wfb(byte[] input) {
        Combiner combiner = combiner();
        ForwardHeader heard = new ForwardHeader();
        long[] nowNs = {0};
        Records.read(input, (kind, bytes) -> {
            Origin origin = new Origin.Plain(SourceKind.LOCAL, "radio " + (kind >> 3 & 1), "");
            for (int copy = 0; copy < CopyReport.count(bytes, bytes.length); copy++) {
                CopyReport.read(bytes, copy, heard);
                combiner.onCopyHeard(origin, heard);
            }
            byte[] packet = packet(kind, bytes);
            combiner.onPacket(origin, heard, packet, 0, packet.length, nowNs[0]);
            nowNs[0] += STEP_NS * (kind >> 4);
            combiner.poll(nowNs[0]);
        });
        combiner.report(List.of(), nowNs[0]);
        combiner.finish(nowNs[0]);
    }

    static List<byte[]> wfbSeeds() {
        Records records = new Records().add(1, new byte[] {2, 4});
        for (int fragment : new int[] {0, 1, 257, 258, 512}) {
            records.add(
                    0x12,
                    ByteBuffer.allocate(13)
                            .putLong(fragment)
                            .putInt(0x0000_0207)
                            .array());
        }
        return List.of(records.bytes(), new Records().add(0, new byte[43]).bytes());
    }

    static Combiner combiner() {
        Combiner.Setup setup = new Combiner.Setup(
                CHANNEL,
                0,
                (buffer, offset, length) -> require(
                        length <= Packets.MAX_PAYLOAD_BYTES && offset + length <= buffer.length,
                        "a payload is of a possible size"),
                session -> {});
        return new Combiner(setup, Optional.of(KEYS.ground()), Duration.ofMillis(100), 0);
    }

    /** By the kind's low bits: an announcement of the k and n given, a sealed fragment, or the bytes as they are. */
    static byte[] packet(int kind, byte[] bytes) {
        int session = kind >> 2 & 1;
        if ((kind & 3) == 1 && bytes.length == 2) {
            String key = SESSIONS.get(session).streamKeyHex();
            return new Announcement(0, CHANNEL, Announcement.REED_SOLOMON, bytes[0] & 0xff, bytes[1] & 0xff, key)
                    .seal(KEYS.drone(), new Random(kind));
        }
        int size = bytes.length - Long.BYTES;
        if ((kind & 3) == 2 && size >= 0 && size <= Packets.MAX_PAYLOAD_BYTES + Packets.FRAGMENT_HEADER_BYTES) {
            byte[] packet = new byte[Packets.MAX_BYTES];
            byte[] fragment = Arrays.copyOfRange(bytes, Long.BYTES, bytes.length);
            return Arrays.copyOf(
                    packet, CIPHERS.get(session).seal(ByteBuffer.wrap(bytes).getLong(), fragment, size, packet));
        }
        return bytes;
    }
}
