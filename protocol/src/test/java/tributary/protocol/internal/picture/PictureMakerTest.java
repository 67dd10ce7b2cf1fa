package tributary.protocol.internal.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tributary.protocol.Clip;
import tributary.protocol.Footage;
import tributary.protocol.Habits;
import tributary.protocol.Habits.Clock;
import tributary.protocol.Habits.Marker;
import tributary.protocol.Habits.Microphone;
import tributary.protocol.Habits.Packing;
import tributary.protocol.internal.nal.UnitSplitter;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.internal.sound.Sound;
import tributary.protocol.internal.sound.SoundTrack;

class PictureMakerTest {
    private static final List<byte[]> CLIP = Clip.named("h264-small");
    private static final Footage SLICES = Footage.named("slices.h264");
    private static final String SPS = "6764000dacb40a0fd80880000003008000001e078a1550";
    private static final String PPS = "68ef3cb0";
    private static final String IDR = "6588840a7f";
    private static final String FIRST_P = "419a26214f";
    private static final String SECOND_P = "419a46214f";

    private final Random random = new Random(5);
    private int sequence;

    @Test
    void givesEachKeyframeTheParameterSetsThatWereSentOnlyOnce() {
        Pipeline pipeline = Pipeline.of(List.of(
                packet(0, true, SPS),
                packet(0, true, PPS),
                packet(0, true, IDR),
                packet(3000, true, FIRST_P),
                packet(6000, true, IDR)));
        assertThat(pipeline.pictures())
                .containsExactly(List.of(SPS, PPS, IDR), List.of(FIRST_P), List.of(SPS, PPS, IDR));
    }

    @Test
    void passesOnTheStartOfASliceWithAPieceMissingAndLeavesOutFiller() {
        String start = "88840a7f" + "11".repeat(24);
        List<byte[]> packets = new ArrayList<>(List.of(
                packet(0, false, SPS),
                packet(0, false, PPS),
                packet(0, false, "7c85" + start),
                packet(0, false, "7c0522"),
                packet(0, false, "7c4533"),
                packet(0, true, "0cffff80"),
                packet(3000, true, FIRST_P)));
        packets.remove(3);
        assertThat(Pipeline.of(packets).pictures()).containsExactly(List.of(SPS, PPS, "65" + start), List.of(FIRST_P));
    }

    @ParameterizedTest
    @CsvSource({"slices.h264, RTP", "slices.h265, RTP", "slices.h264, ANNEX_B", "slices.h265, ANNEX_B"})
    void theParameterSetsOfALostKeyFrameMakeNoneOfTheNextPicture(String clip, Packing packing) {
        Footage whole = Footage.named(clip).from(5);
        List<List<byte[]>> pictures = new ArrayList<>(whole.pictures());
        pictures.set(
                15,
                pictures.get(15).stream()
                        .filter(unit -> !whole.codec().kindOf(unit[0]).isSlice())
                        .toList());
        Pipeline pipeline =
                Pipeline.timed(Habits.of(packing).pack(new Footage(whole.codec(), pictures, whole.places()), random));
        assertThat(pipeline.pictures()).isEqualTo(Pipeline.picturesOf(whole.from(35)));
    }

    @ParameterizedTest
    @CsvSource({"RTP, LAST, 2", "RTP, EACH_UNIT, 18", "RTP, NEVER, 18", "MPEG_TS, NEVER, 7"})
    void onceACamerasEndsAreKnownItsPicturesLeaveAsTheyCome(Packing packing, Marker marker, int picturesToLearn) {
        Pipeline pipeline =
                Pipeline.timed(new Habits(packing, marker, Clock.SANE, Microphone.NONE, 96).pack(SLICES, random));
        long late = IntStream.range(0, 60)
                .filter(i -> pipeline.outNs.get(i) > i * Habits.PICTURE_NS)
                .count();
        assertThat(late).isLessThanOrEqualTo(picturesToLearn);
    }

    @Test
    void aSaneClockIsKeptThroughJitterAndAStall() {
        List<Clip.Payload> payloads = new ArrayList<>();
        long atNs = 0;
        for (Clip.Payload payload : Habits.SANE.pack(SLICES.times(5), random)) {
            boolean stalled = payload.atNs() > 3e9 && payload.atNs() < 5.5e9;
            atNs = Math.max(atNs, stalled ? 5_500_000_000L : payload.atNs() + random.nextInt(80_000_000));
            payloads.add(new Clip.Payload(atNs, payload.bytes()));
        }
        assertThat(Pipeline.timed(payloads).frames)
                .map(Frame::ticks)
                .isEqualTo(LongStream.range(0, 300).mapToObj(i -> i * 3000).toList());
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 2})
    void aClockThatRunsAtAnotherPaceGivesWayToArrivalTimes(double stretch) {
        Pipeline pipeline = Pipeline.timed(Habits.SANE.pack(SLICES.times(10), random).stream()
                .map(payload -> new Clip.Payload((long) (payload.atNs() * stretch), payload.bytes()))
                .toList());
        assertThat(pipeline.seconds()).isCloseTo(20 * stretch, within(0.2));
        assertThat(pipeline.frames).map(Frame::ticks).isSorted().doesNotHaveDuplicates();
        assertThat(pipeline.report().senderClock()).isFalse();
    }

    @Test
    void timeRunsOnAcrossAWrapAndAReboot() {
        Pipeline pipeline = Pipeline.of(Clip.restamp(CLIP, 1, 65_500, -9000));
        assertThat(pipeline.frames.get(89).ticks()).isBetween(266_000L, 268_000L);

        pipeline.nowNs += TimeUnit.SECONDS.toNanos(20);
        pipeline.feed(Clip.restamp(CLIP, 2, 17, 123_456_789));
        assertThat(pipeline.frames).hasSize(180);
        assertThat(pipeline.frames.get(90).ticks() - pipeline.frames.get(89).ticks())
                .isEqualTo(20L * Frame.TICKS_PER_SECOND);
    }

    @Test
    void timeRunsOnWhenTheSameSourceStartsOver() {
        assertThat(Pipeline.of(CLIP).feed(CLIP).frames)
                .hasSize(180)
                .map(Frame::ticks)
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void aSourceThatReturnsIsFollowedAgain() {
        assertThat(Pipeline.of(CLIP).feed(Clip.named("h265-jumbo")).feed(CLIP).frames)
                .hasSize(90 + 120 + 90);
    }

    @Test
    void aSecondStreamBesideTheFirstDoesNotInterruptIt() {
        List<Clip.Payload> both = new ArrayList<>(Habits.SANE.pack(SLICES, random));
        both.addAll(Habits.SANE.pack(Footage.named("slices.h265").from(3), random));
        both.sort(Comparator.comparingLong(Clip.Payload::atNs));
        assertThat(Pipeline.timed(both.stream()
                                .filter(payload -> payload.atNs() < 56 * Habits.PICTURE_NS)
                                .toList())
                        .frames)
                .map(Frame::codec)
                .hasSizeGreaterThan(30)
                .containsOnly(Pipeline.timed(both).frames.get(5).codec());
    }

    @Test
    void soundThatIsConfiguredIsTakenAsThatOrNotAtAll() {
        List<Clip.Payload> payloads = Habits.SANE.with(Microphone.ALAW).pack(SLICES, random);
        assertThat(new Pipeline(new SoundTrack.Rules(SoundTrack.Choice.ULAW, 8000)).play(payloads).sounds)
                .hasSizeGreaterThan(95)
                .allMatch(sound -> sound.codec() == Sound.Codec.ULAW);
        assertThat(new Pipeline(new SoundTrack.Rules(SoundTrack.Choice.OFF, 0)).play(payloads).sounds)
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "801a0000000000000000000100000000, JPEG",
        "ffd8ffe000104a464946, JPEG",
        "000000646d6f6f66, FILE_FORMAT",
        "fd020000000101000000aabbccdd, MAVLINK",
        "8060000000000000000000019080aabb, OTHER_CODEC_IN_RTP",
        "806200000000000000000001fc85aabb, SOUND_ONLY",
        "806000000000000000000001419a26214f, NO_PARAMETER_SETS",
        "00000001419a26214f, NO_PARAMETER_SETS",
        "68656c6c6f20776f726c64, UNKNOWN"
    })
    void namesWhatGivesNoPicture(String hex, Unplayable cause) {
        List<Clip.Payload> payloads = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            ByteBuffer payload = ByteBuffer.wrap(HexFormat.of().parseHex(hex));
            if (hex.startsWith("80")) {
                payload.putShort(2, (short) i).putInt(4, i * (cause == Unplayable.SOUND_ONLY ? 960 : 3000));
            }
            payloads.add(new Clip.Payload(i * 20_000_000L, payload.array()));
        }
        assertThat(Pipeline.timed(payloads.subList(0, 100)).report().unplayable())
                .isNull();
        assertThat(Pipeline.timed(payloads).report().unplayable()).isEqualTo(cause);
    }

    @Test
    void namesAStreamWithoutKeyFrames() {
        List<Clip.Payload> payloads = new ArrayList<>(
                List.of(new Clip.Payload(0, packet(0, false, SPS)), new Clip.Payload(0, packet(0, false, PPS))));
        for (int i = 0; i < 120; i++) {
            payloads.add(
                    new Clip.Payload(i * Habits.PICTURE_NS, packet(i * 3000, true, i % 2 == 0 ? FIRST_P : SECOND_P)));
        }
        assertThat(Pipeline.timed(payloads).report().unplayable()).isEqualTo(Unplayable.NO_KEY_FRAMES);
    }

    @Test
    void aUnitThatNeverEndsIsDropped() {
        List<byte[]> endless =
                new ArrayList<>(List.of(packet(0, false, SPS), packet(0, false, PPS), packet(0, false, "7c8588840a")));
        endless.addAll(Collections.nCopies(
                UnitSplitter.MAX_UNIT_BYTES / 3000 + 1, packet(0, false, "7c05" + "11".repeat(3000))));
        endless.add(packet(0, true, "7c4511"));
        assertThat(Pipeline.of(Clip.restamp(endless, 1, 0, 0)).frames).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"h264-small", "h265-jumbo"})
    void recoversFromDamagedPackets(String name) {
        List<byte[]> clip = Clip.named(name);
        List<byte[]> damaged = new ArrayList<>();
        for (int i = 0; i < 5000; i++) {
            byte[] packet = clip.get(i % clip.size()).clone();
            packet[random.nextInt(18)] = (byte) random.nextInt();
            damaged.add(packet);
        }
        List<List<String>> pictures =
                Pipeline.of(damaged).feed(Clip.restamp(clip, 9, 0, 0)).pictures();
        List<List<String>> clean = Pipeline.of(clip).pictures();
        assertThat(pictures.subList(pictures.size() - clean.size(), pictures.size()))
                .isEqualTo(clean);
    }

    private byte[] packet(int timestamp, boolean marker, String payload) {
        ByteBuffer packet = ByteBuffer.wrap(HexFormat.of().parseHex("00".repeat(RtpPacket.HEADER_BYTES) + payload));
        RtpPacket.writeHeader(packet, marker, 96, sequence++, timestamp, 1);
        return packet.array();
    }
}
