package tributary.lab.internal.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static tributary.lab.internal.fuzz.Target.fromHex;
import static tributary.lab.internal.fuzz.Target.require;

import io.dronefleet.mavlink.annotations.MavlinkMessageInfo;
import io.dronefleet.mavlink.common.Attitude;
import io.dronefleet.mavlink.common.BatteryStatus;
import io.dronefleet.mavlink.common.GlobalPositionInt;
import io.dronefleet.mavlink.common.SysStatus;
import io.dronefleet.mavlink.minimal.Heartbeat;
import io.dronefleet.mavlink.protocol.MavlinkPacket;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tributary.lab.internal.viewers.WhepViewer;
import tributary.media.internal.telemetry.VehicleState;
import tributary.protocol.internal.mpegts.TransportStreamWriter;
import tributary.protocol.internal.rtp.FrameAssembler;
import tributary.protocol.internal.rtp.Repacketiser;
import tributary.protocol.internal.rtp.Rtcp;
import tributary.protocol.internal.rtp.VideoFormat;
import tributary.protocol.internal.rtp.VideoTrack;
import tributary.protocol.internal.sdp.Answer;
import tributary.protocol.internal.sdp.Offer;
import tributary.protocol.internal.sdp.PlayerFile;
import tributary.protocol.internal.sdp.SdpException;
import tributary.protocol.internal.stun.BindingRequest;

/** What the outputs read: the drone's RTP and MAVLink, and a viewer's SDP, STUN and RTCP. */
final class OutputTargets {
    private static final InetSocketAddress ADDRESS = new InetSocketAddress(InetAddress.getLoopbackAddress(), 5600);
    private static final int MTU = 32;
    private static final List<MavlinkMessageInfo> MESSAGES = Stream.of(
                    Heartbeat.class, GlobalPositionInt.class, Attitude.class, SysStatus.class, BatteryStatus.class)
            .map(type -> type.getAnnotation(MavlinkMessageInfo.class))
            .toList();

    private OutputTargets() {}

    static void rtp(byte[] input) {
        VideoTrack track = new VideoTrack();
        Repacketiser cutter =
                new Repacketiser(MTU, (buffer, offset, length) -> require(length <= MTU, "a cut packet fits"));
        TransportStreamWriter file = new TransportStreamWriter(OutputStream.nullOutputStream());
        FrameAssembler assembler = new FrameAssembler(frame -> {
            try {
                file.write(frame, frame.ticks());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        Records.read(input, (kind, packet) -> {
            VideoTrack.Verdict verdict = track.offer(packet, 0, packet.length);
            VideoFormat format = track.format();
            if (verdict == VideoTrack.Verdict.VIDEO && format != null) {
                cutter.accept(format.codec(), track.packet(), track.lostBefore());
                assembler.accept(format, track.packet(), track.lostBefore() != 0, kind * AirTargets.STEP_NS);
                PlayerFile.describe(format, ADDRESS);
            }
        });
    }

    static List<byte[]> rtpSeeds() {
        String filler = "55".repeat(MTU);
        return List.of(
                stream("1800046764001f000368ee3c", "7c85" + filler, "7c45" + filler, "41" + filler),
                stream("6001000340010c00034201010003440180", "620193" + filler, "620153" + filler, "0201" + filler));
    }

    private static byte[] stream(String... payloads) {
        Records records = new Records();
        for (int i = 0; i < payloads.length; i++) {
            String header = String.format("80%s%04x%08x00000001", i < 2 ? "60" : "e0", i, i / 3 * 3000);
            records.add(i, fromHex(header + payloads[i]).get(0));
        }
        return records.bytes();
    }

    static void rtcp(byte[] packet) {
        Rtcp.forEachNack(packet, packet.length, sequence -> require(sequence >> 16 == 0, "a number has 16 bits"));
    }

    static List<byte[]> rtcpSeeds() {
        return fromHex("80c9000100000001" + "81cd00030000000100000002fffe8003");
    }

    static void sdp(byte[] text) {
        try {
            Offer offer = Offer.parse(new String(text, UTF_8));
            String answer = new Answer("user", "secret", "00", List.of(ADDRESS.getAddress()), 1, 1).to(offer);
            require(answer.lines().allMatch(line -> line.matches("[a-z]=[\\t -~]*")), "the answer is SDP");
            require(answer.lines().filter("a=sendonly"::equals).count() == 1, "one section sends");
        } catch (SdpException refusal) {
            require(refusal.getMessage() != null, "a refusal has a reason");
        }
    }

    static List<byte[]> sdpSeeds() {
        String bundled = WhepViewer.offer().replace("t=0 0", "t=0 0\na=group:BUNDLE 0 1")
                + "a=rtcp-fb:102 nack\nm=audio 9 RTP 111\na=mid:1\na=rtpmap:111 opus/48000/2\n";
        return List.of(WhepViewer.offer().getBytes(UTF_8), bundled.getBytes(UTF_8));
    }

    static void stun(byte[] datagram) {
        BindingRequest.read(datagram, datagram.length, "node:viewer", "secret")
                .ifPresent(request -> request.answer(ADDRESS));
    }

    static List<byte[]> stunSeeds() {
        return List.of(BindingRequest.write(new byte[12], "node:viewer", "secret"));
    }

    /** A record of a low kind is the body of a message, which is given its checksum; any other is raw. */
    static void mavlink(byte[] input) {
        VehicleState drone = new VehicleState();
        Records.read(input, (kind, bytes) -> {
            byte[] payload = kind < MESSAGES.size() && bytes.length <= 255 ? message(MESSAGES.get(kind), bytes) : bytes;
            drone.accept(payload, payload.length, 0);
            drone.snapshot(0);
        });
    }

    static List<byte[]> mavlinkSeeds() {
        byte[] body = fromHex("050000000203800403" + "01".repeat(27)).get(0);
        Records records = new Records().add(255, message(MESSAGES.get(0), body));
        IntStream.range(0, MESSAGES.size()).forEach(kind -> records.add(kind, body));
        return List.of(records.bytes());
    }

    private static byte[] message(MavlinkMessageInfo type, byte[] body) {
        return MavlinkPacket.createUnsignedMavlink2Packet(0, 1, 1, type.id(), type.crc(), body)
                .getRawBytes();
    }
}
