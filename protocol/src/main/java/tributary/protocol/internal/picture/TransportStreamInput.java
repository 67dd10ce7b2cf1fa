package tributary.protocol.internal.picture;

import java.util.function.Consumer;
import tributary.protocol.internal.mpegts.TransportStreamReader;
import tributary.protocol.internal.nal.UnitSplitter;

/** Hands the video and the sound in an MPEG transport stream on. */
final class TransportStreamInput implements TransportStreamReader.Out {
    private final TransportStreamReader reader = new TransportStreamReader(this);
    private final ElementaryStream video;
    private final Consumer<byte[]> opus;
    /** The standard lets a unit run on into the next PES packet, though few muxers do so. */
    private final EndSignal packetEnd = new EndSignal(4);

    private long timestamp = PictureClock.NONE;
    private long arrivalNs;
    private boolean ended;

    TransportStreamInput(ElementaryStream video, Consumer<byte[]> opus) {
        this.video = video;
        this.opus = opus;
    }

    void accept(byte[] bytes, int start, int end, long nowNs) {
        arrivalNs = nowNs;
        reader.accept(bytes, start, end);
    }

    boolean isInSync() {
        return reader.isInSync();
    }

    @Override
    public void videoBegins(long pts, boolean randomAccess) {
        timestamp = pts == TransportStreamReader.NO_TIME ? PictureClock.NONE : pts;
    }

    @Override
    public void video(byte[] bytes, int start, int end) {
        if (ended && end - start >= 4) {
            if (UnitSplitter.skipStartCode(bytes, start, end) > start) {
                packetEnd.wasRight();
            } else {
                packetEnd.wasWrong();
            }
        }
        ended = false;
        video.stamp(timestamp, arrivalNs);
        video.units.append(bytes, start, end);
    }

    @Override
    public void videoMayEnd() {
        ended = true;
        if (packetEnd.isTrusted()) {
            video.units.end();
            video.mark();
        }
    }

    @Override
    public void videoLost() {
        ended = false;
        video.lose();
    }

    @Override
    public void opus(long pts, byte[] packet) {
        opus.accept(packet);
    }
}
