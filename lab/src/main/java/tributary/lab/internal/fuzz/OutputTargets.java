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
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tributary.lab.internal.viewers.WhepViewer;
import tributary.media.internal.telemetry.VehicleState;
import tributary.protocol.internal.rtp.Rtcp;
import tributary.protocol.internal.sdp.Answer;
import tributary.protocol.internal.sdp.IceFragment;
import tributary.protocol.internal.sdp.Offer;
import tributary.protocol.internal.sdp.SdpException;
import tributary.protocol.internal.stun.BindingRequest;

/** What the outputs read: the drone's MAVLink, and a viewer's SDP, STUN and RTCP. */
final class OutputTargets {
    private static final InetSocketAddress ADDRESS = new InetSocketAddress(InetAddress.getLoopbackAddress(), 5600);
    private static final List<MavlinkMessageInfo> MESSAGES = Stream.of(
                    Heartbeat.class, GlobalPositionInt.class, Attitude.class, SysStatus.class, BatteryStatus.class)
            .map(type -> type.getAnnotation(MavlinkMessageInfo.class))
            .toList();

    private OutputTargets() {}

    static void rtcp(byte[] packet) {
        Rtcp.readFeedback(
                packet, packet.length, sequence -> require(sequence >> 16 == 0, "a number has 16 bits"), () -> {});
    }

    static List<byte[]> rtcpSeeds() {
        return fromHex("80c9000100000001" + "81cd00030000000100000002fffe8003");
    }

    static void sdp(byte[] text) {
        IceFragment.iceUser(new String(text, UTF_8))
                .ifPresent(user -> require(!user.contains("\n"), "a name is one line"));
        try {
            Offer offer = Offer.parse(new String(text, UTF_8));
            Answer node = new Answer("user", "secret", "00", List.of(ADDRESS.getAddress()), 1, 1);
            String answer = node.to(offer) + node.toRestartOf(offer);
            require(answer.lines().allMatch(line -> line.matches("[a-z]=[\\t -~]*")), "the answer is SDP");
            require(
                    answer.lines().filter("a=sendonly"::equals).count()
                            == (offer.opusType().isPresent() ? 2 : 1),
                    "one section sends video, and one sound");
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
