package tributary.protocol.wfb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tributary.fec.Position;
import tributary.protocol.Recording;

class TransmitterTest {
    private final List<byte[]> sent = new ArrayList<>();
    private final byte[] fragment = new byte[Packets.MAX_BYTES];

    @ParameterizedTest
    @ValueSource(strings = {"h264-small", "h265-jumbo", "mavlink", "any-size"})
    void givenStocksKeyAndPayloadsItSendsStocksVeryPackets(String name) {
        Recording recording = Recording.named(name);
        byte[] first = recording.frames().get(0).packet();
        Announcement stock =
                Announcement.open(Recording.groundKey(), first, 0, first.length).orElseThrow();
        Transmitter transmitter = transmitter(stock, drawing(stock.streamKeyHex(), first));
        PacketCipher cipher = stock.cipher();

        for (Recording.Frame frame : recording.frames()) {
            byte[] packet = frame.packet();
            if (Packets.isAnnouncement(packet, 0, packet.length)) {
                transmitter.announce();
            } else if (Position.index(Packets.position(packet, 0)) < stock.k()) {
                int size = Packets.payloadLength(fragment, cipher.open(packet, 0, packet.length, fragment));
                if (size == Packets.FILLER) {
                    transmitter.closeBlock();
                } else {
                    transmitter.send(fragment, Packets.FRAGMENT_HEADER_BYTES, size);
                }
            }
        }

        assertThat(sent)
                .containsExactlyElementsOf(
                        recording.frames().stream().map(Recording.Frame::packet).toList());
    }

    @Test
    void bothCiphersAgreeAndRefuseEveryFlippedByte() {
        Random random = new Random(1);
        byte[] key = new byte[32];
        random.nextBytes(key);
        assertThat(SodiumCipher.isAvailable()).isTrue();
        for (int length : new int[] {3, 64, 65, 1403, 3996}) {
            byte[] plain = new byte[length];
            random.nextBytes(plain);
            byte[] packet = new byte[length + 25];
            byte[] portable = new byte[length + 25];
            new SodiumCipher(key).seal(Position.of(length, 7), plain, length, packet);
            new PortableCipher(key).seal(Position.of(length, 7), plain, length, portable);
            assertThat(portable).isEqualTo(packet);

            for (PacketCipher cipher : List.of(new SodiumCipher(key), new PortableCipher(key))) {
                assertThat(Arrays.copyOf(fragment, cipher.open(packet, 0, packet.length, fragment)))
                        .isEqualTo(plain);
                for (int at = 0; at < packet.length; at++) {
                    packet[at] ^= 1;
                    assertThat(cipher.open(packet, 0, packet.length, fragment)).isEqualTo(PacketCipher.NOT_AUTHENTIC);
                    packet[at] ^= 1;
                }
            }
        }
    }

    @Test
    void anotherKeyDoesNotOpenTheAnnouncement() {
        byte[] packet = Recording.named("mavlink").frames().get(0).packet();

        assertThat(Announcement.open(LinkKeys.generate().ground(), packet, 0, packet.length))
                .isEmpty();
    }

    @Test
    void anOversizedPayloadIsRefused() {
        Transmitter transmitter = transmitter(Announcement.fresh(0, 0, 8, 12, new Random(1)), new Random(1));

        assertThatThrownBy(() -> transmitter.send(new byte[3994], 0, 3994)).hasMessageContaining("3993");
        assertThat(sent).isEmpty();
    }

    private Transmitter transmitter(Announcement like, Random random) {
        return new Transmitter(
                Recording.droneKey(),
                like.epoch(),
                like.channelId(),
                like.k(),
                like.n(),
                random,
                (packet, length) -> sent.add(Arrays.copyOf(packet, length)));
    }

    /** Draws the stream key and the nonce that stock drew. */
    private static Random drawing(String streamKeyHex, byte[] announcement) {
        return new Random() {
            @Override
            public void nextBytes(byte[] bytes) {
                boolean isKey = bytes.length == 32;
                System.arraycopy(
                        isKey ? HexFormat.of().parseHex(streamKeyHex) : announcement,
                        isKey ? 0 : 1,
                        bytes,
                        0,
                        bytes.length);
            }
        };
    }
}
