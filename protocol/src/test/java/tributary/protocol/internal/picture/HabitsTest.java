package tributary.protocol.internal.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tributary.protocol.Clip;
import tributary.protocol.Footage;
import tributary.protocol.Habits;
import tributary.protocol.Habits.Clock;
import tributary.protocol.Habits.Marker;
import tributary.protocol.Habits.Microphone;
import tributary.protocol.Habits.Packing;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.sound.Sound;
import tributary.protocol.internal.sound.SoundTrack;

/** However a camera packs a clip, the same pictures come out, in the same order of display and as long. */
class HabitsTest {
    private static final long SEED = 20_260_101;

    @ParameterizedTest
    @ValueSource(strings = {"slices.h264", "slices.h265", "b-frames.h264", "b-frames.h265"})
    void everyCombinationOfHabitsGivesTheSamePictures(String clip) {
        Footage footage = Footage.named(clip);
        List<List<String>> expected = Pipeline.picturesOf(footage);
        Random random = new Random(SEED);
        for (Habits habits : everyCombination()) {
            Pipeline pipeline = Pipeline.timed(habits.pack(footage, random));
            assertThat(pipeline.pictures()).as("%s", habits).isEqualTo(expected);
            assertThat(pipeline.seconds()).as("%s", habits).isCloseTo(59 / 30.0, within(0.11));
            assertThat(places(pipeline.frames)).as("%s", habits).isEqualTo(footage.places());
            assertThat(pipeline.frames)
                    .filteredOn(Frame::keyframe)
                    .as("%s", habits)
                    .hasSize(3);
            assertThat(pipeline.report().reordered()).as("%s", habits).isEqualTo(clip.startsWith("b-frames"));
            assertThat(pipeline.report().unplayable()).as("%s", habits).isNull();
            if (habits.microphone() != Microphone.NONE) {
                assertThat(pipeline.report().sound())
                        .as("%s", habits)
                        .hasToString(habits.microphone().name());
                assertThat(pipeline.sounds).as("%s", habits).hasSizeBetween(85, 100);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"intra-refresh.h264", "intra-refresh.h265", "slices.h264", "slices.h265"})
    void aLateReceiverBeginsAtTheNextPlaceWhereADecoderCan(String clip) {
        Footage footage = Footage.named(clip);
        Random random = new Random(SEED);
        for (Habits habits : everyCombination()) {
            Pipeline pipeline = Pipeline.timed(habits.pack(footage.from(7), random));
            assertThat(pipeline.pictures()).as("%s", habits).isEqualTo(Pipeline.picturesOf(footage.from(20)));
            assertThat(pipeline.frames.get(0).entry())
                    .isEqualTo(clip.startsWith("intra") ? Frame.Entry.RECOVERY_POINT : Frame.Entry.IDR);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "marker-on-each-slice",
                "no-marker-no-clock",
                "timestamps-stand-still",
                "sound-on-type-113",
                "glued-keyframe",
                "intra-refresh",
                "b-frames",
                "mpeg-ts"
            })
    void eachCaptureGivesAllItsPicturesAndItsTrueLength(String capture) {
        Pipeline pipeline = Pipeline.timed(Clip.captured(capture));
        assertThat(pipeline.frames).hasSize(150);
        assertThat(pipeline.seconds()).isCloseTo(149 / 30.0, within(0.01));
        assertThat(pipeline.report().width() + "x" + pipeline.report().height()).isEqualTo("320x240");
    }

    @Test
    void theCapturedSoundIsFoundToBeALawAtSixteenKilohertz() {
        List<Sound> sounds = Pipeline.timed(Clip.captured("sound-on-type-113")).sounds;
        assertThat(sounds)
                .hasSizeBetween(235, 250)
                .allMatch(sound -> sound.codec() == Sound.Codec.ALAW && sound.rateHz() == 16_000);
    }

    @Test
    void aCameraMayChangeItsCodecAndItsContainerAtAnyTime() {
        Random random = new Random(SEED);
        Pipeline pipeline = new Pipeline(SoundTrack.Rules.AUTO);
        List<List<String>> expected = new ArrayList<>();
        List<Packing> packings = List.of(Packing.values());
        for (int i = 0; i < 60; i++) {
            Footage footage = Footage.named(random.nextBoolean() ? "slices.h264" : "slices.h265");
            pipeline.nowNs += TimeUnit.SECONDS.toNanos(6);
            Habits habits = Habits.of(packings.get(random.nextInt(packings.size())));
            pipeline.play(habits.pack(footage, random));
            expected.addAll(Pipeline.picturesOf(footage));
            assertThat(pipeline.frames).as("round %d, %s", i, habits).hasSize(expected.size());
        }
        assertThat(pipeline.pictures()).isEqualTo(expected);
        assertThat(pipeline.frames).map(Frame::ticks).isSorted();
    }

    private static List<Habits> everyCombination() {
        List<Habits> all = new ArrayList<>();
        for (Clock clock : Clock.values()) {
            for (Packing packing : Packing.values()) {
                if (!packing.isRtp()) {
                    all.add(new Habits(packing, Marker.NEVER, clock, Microphone.NONE, 0));
                    continue;
                }
                for (Marker marker : Marker.values()) {
                    for (Microphone microphone : Microphone.values()) {
                        IntStream.of(96, 98, 8)
                                .forEach(type -> all.add(new Habits(packing, marker, clock, microphone, type)));
                    }
                }
            }
        }
        return all;
    }

    private static List<Integer> places(List<Frame> frames) {
        List<Long> shown = frames.stream().map(Frame::ticks).sorted().toList();
        return frames.stream().map(frame -> shown.indexOf(frame.ticks())).toList();
    }
}
