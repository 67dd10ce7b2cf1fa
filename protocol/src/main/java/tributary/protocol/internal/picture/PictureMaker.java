package tributary.protocol.internal.picture;

import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.mpegts.TransportStreamReader;
import tributary.protocol.internal.nal.SequenceSet;
import tributary.protocol.internal.picture.StreamReport.Container;
import tributary.protocol.internal.rtp.Depacketiser;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.internal.rtp.VideoCodec;
import tributary.protocol.internal.rtp.VideoTrack;
import tributary.protocol.internal.rtp.VideoTrack.Verdict;
import tributary.protocol.internal.sound.Sound;
import tributary.protocol.internal.sound.SoundTrack;

/**
 * Makes pictures and sound of a radio stream's payloads: H.264 or H.265 in RTP, in MPEG-TS or as bare Annex B. It
 * believes a payload type, a marker bit or a timestamp only as far as the content bears it out. For one thread.
 */
public final class PictureMaker {
    /** Receives the pictures and the sound, which share one line of time. */
    public interface Out {
        void picture(Frame frame);

        void sound(Sound sound);
    }

    /** For how long payloads may give no video before that is a fault, and not a late start. */
    private static final long TIMEOUT_NS = TimeUnit.SECONDS.toNanos(3);

    private static final long SOUND_FORGOTTEN_NS = TimeUnit.SECONDS.toNanos(5);

    private final VideoTrack track = new VideoTrack();
    private final RtpPacket wrapper = new RtpPacket();
    private final PictureClock clock = new PictureClock();
    private final ElementaryStream video;
    private final Depacketiser depacketiser;
    private final SoundTrack sound;
    private final Out out;
    private TransportStreamInput transportStream;
    private @Nullable Container container;
    private Unplayable suspected = Unplayable.UNKNOWN;
    private long videoPayloads;
    private long otherPayloads;
    private long malformedPayloads;
    private long nowNs;
    private long lastVideoNs;
    private long patientSinceNs;
    private Sound.@Nullable Codec soundCodec;
    private long lastSoundNs;
    private long soundTicks = Long.MIN_VALUE / 2;

    public PictureMaker(SoundTrack.Rules soundRules, Out out) {
        this.out = out;
        video = new ElementaryStream(clock, out::picture);
        depacketiser = new Depacketiser(video.units);
        sound = new SoundTrack(soundRules, this::place);
        transportStream = new TransportStreamInput(video, sound::acceptOpus);
    }

    /** {@code afterLoss} tells of payloads that the caller dropped; those that the radio lost are found here. */
    public void accept(byte[] bytes, int offset, int length, boolean afterLoss, long arrivalNs) {
        if (videoPayloads + otherPayloads + malformedPayloads == 0 || arrivalNs - nowNs > TIMEOUT_NS) {
            patientSinceNs = arrivalNs;
            suspected = Unplayable.UNKNOWN;
        }
        nowNs = arrivalNs;
        if (afterLoss) {
            video.lose();
        }
        if (wrapper.wrap(bytes, offset, length)
                && TransportStreamReader.isAligned(bytes, wrapper.payloadStart(), wrapper.payloadEnd())) {
            acceptTransportStream(bytes, wrapper.payloadStart(), wrapper.payloadEnd());
        } else if (TransportStreamReader.isAligned(bytes, offset, offset + length)) {
            acceptTransportStream(bytes, offset, offset + length);
        } else {
            sort(bytes, offset, offset + length);
        }
        video.peek();
    }

    /** Passes on the last picture of a stream that does not mark its ends, if no video has come since that time. */
    public void finishIfSilentSince(long sinceNs) {
        if (lastVideoNs - sinceNs <= 0) {
            if (container == Container.RTP) {
                video.units.lose();
            } else {
                video.units.end();
            }
            video.finish();
        }
    }

    /** When the last payload of video came. */
    public long lastVideoNs() {
        return lastVideoNs;
    }

    public StreamReport report() {
        PictureAssembler assembler = video.assembler();
        SequenceSet set = assembler == null ? null : assembler.sequenceSet();
        return new StreamReport(
                container,
                assembler == null ? null : assembler.format(),
                set == null ? 0 : set.width(),
                set == null ? 0 : set.height(),
                assembler == null ? Frame.Entry.NONE : assembler.keyFrames().last(),
                assembler != null && assembler.isReordered(),
                clock.followsSender(),
                heardSound(),
                unplayable(assembler),
                videoPayloads,
                otherPayloads,
                malformedPayloads);
    }

    /** Any piece of a byte stream may look like an RTP packet, so it takes a sequence or a parameter set to be one. */
    private void sort(byte[] bytes, int start, int end) {
        Verdict verdict = track.offer(bytes, start, end - start);
        boolean byteStream = container == Container.MPEG_TS || container == Container.ANNEX_B;
        boolean rtp = track.isInSequence() || (verdict == Verdict.VIDEO && track.isProven());
        if (!rtp && TransportStreamReader.isWithin(bytes, start, end)) {
            acceptTransportStream(bytes, start, end);
        } else if (!rtp
                && container == Container.MPEG_TS
                && transportStream.isInSync()
                && end - start < TransportStreamReader.RECOGNISABLE_BYTES) {
            acceptTransportStream(bytes, start, end);
        } else if (!rtp && (container == Container.ANNEX_B || VideoCodec.openedWithin(bytes, start, end) != null)) {
            use(Container.ANNEX_B);
            video.stamp(PictureClock.NONE, nowNs);
            video.units.append(bytes, start, end);
            countVideo();
        } else if (verdict == Verdict.VIDEO && (byteStream ? track.isProven() : rtp)) {
            acceptRtp(track.packet());
        } else {
            malformedPayloads += verdict == Verdict.MALFORMED ? 1 : 0;
            otherPayloads += verdict == Verdict.MALFORMED ? 0 : 1;
            suspect(rtp ? Unplayable.ofRtp(track.packet()) : Unplayable.of(bytes, start, end));
            // Until a parameter set has shown which source is the video, the sound may have been taken for it.
            if (verdict == Verdict.OTHER || (rtp && !track.isProven())) {
                sound.accept(track.packet(), nowNs);
            }
        }
    }

    private void acceptRtp(RtpPacket packet) {
        VideoCodec codec = Objects.requireNonNull(track.codec());
        boolean changed = use(Container.RTP);
        if (changed || track.isNewStream()) {
            video.units.lose();
            video.open(codec, packet.payloadType());
        } else if (track.lostBefore() != 0) {
            video.lose();
        }
        video.stamp(Integer.toUnsignedLong(packet.timestamp()), nowNs);
        depacketiser.accept(codec, packet);
        if (packet.marker() && video.units.isEmpty()) {
            video.mark();
        }
        countVideo();
    }

    private void acceptTransportStream(byte[] bytes, int start, int end) {
        if (use(Container.MPEG_TS)) {
            transportStream = new TransportStreamInput(video, sound::acceptOpus);
        }
        transportStream.accept(bytes, start, end, nowNs);
        if (video.assembler() == null) {
            otherPayloads++;
            suspect(Unplayable.OTHER_CODEC_IN_MPEG_TS);
        } else {
            countVideo();
        }
    }

    /** The answer is whether that is a change. */
    private boolean use(Container found) {
        if (container == found) {
            return false;
        }
        video.reset();
        container = found;
        return true;
    }

    private void countVideo() {
        videoPayloads++;
        lastVideoNs = nowNs;
        // Other codecs read as H.264 now and then, so only a parameter set clears a suspicion.
        PictureAssembler assembler = video.assembler();
        if (assembler != null && assembler.format().isComplete()) {
            patientSinceNs = nowNs;
            suspected = Unplayable.UNKNOWN;
        }
    }

    private void suspect(Unplayable cause) {
        suspected = cause.compareTo(suspected) < 0 ? cause : suspected;
    }

    private @Nullable Unplayable unplayable(@Nullable PictureAssembler assembler) {
        if (nowNs - patientSinceNs <= TIMEOUT_NS) {
            return assembler != null
                            && assembler.format().isComplete()
                            && assembler.keyFrames().areOverdue()
                    ? Unplayable.NO_KEY_FRAMES
                    : null;
        }
        if (container == Container.RTP && track.hasSteadySlices() && nowNs - lastVideoNs < TIMEOUT_NS) {
            return Unplayable.NO_PARAMETER_SETS;
        }
        return suspected == Unplayable.OTHER_CODEC_IN_RTP && heardSound() != null ? Unplayable.SOUND_ONLY : suspected;
    }

    private Sound.@Nullable Codec heardSound() {
        return nowNs - lastSoundNs < SOUND_FORGOTTEN_NS ? soundCodec : null;
    }

    /** Sound runs on by its own length, and is set by the pictures' clock when the two part. */
    private void place(Sound unplaced, long lostTicks) {
        soundCodec = unplaced.codec();
        lastSoundNs = nowNs;
        Long now = clock.at(nowNs);
        if (now == null || soundTicks - now > Frame.TICKS_PER_SECOND) {
            return;
        }
        long expected = soundTicks + lostTicks;
        long ticks = Math.abs(now - expected) > Frame.TICKS_PER_SECOND / 2 ? Math.max(now, soundTicks) : expected;
        soundTicks = ticks + unplaced.lengthTicks();
        out.sound(unplaced.at(ticks));
    }
}
