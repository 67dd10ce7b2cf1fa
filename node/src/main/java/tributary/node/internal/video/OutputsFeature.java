package tributary.node.internal.video;

import tributary.config.internal.Settings;
import tributary.media.internal.video.Pictures;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;
import tributary.protocol.internal.sound.SoundTrack;

/** Provides the {@link Outputs}, and no more, since the first packets wait for it. */
public final class OutputsFeature implements Feature {
    @Override
    public void start(NodeContext node) {
        Outputs outputs = new Outputs(node);
        Pictures pictures = outputs.feed().pictures();
        pictures.expect(soundRules(node.settings()));
        node.onClose(pictures);
        node.provide(Outputs.class, outputs);
    }

    private static SoundTrack.Rules soundRules(Settings settings) {
        int rateHz = settings.integer("video.sound-rate", 0, 48_000);
        if (rateHz != 0 && rateHz < 8000) {
            throw settings.invalid("video.sound-rate", "it must be 0, or from 8000 to 48000");
        }
        return new SoundTrack.Rules(settings.choice("video.sound", SoundTrack.Choice.class), rateHz);
    }
}
