package tributary.node.internal.video;

import static tributary.node.internal.api.Endpoint.API;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import tributary.media.internal.recording.Recorder;
import tributary.media.internal.stream.OutputSpec;
import tributary.media.internal.whep.ViewerCounts;
import tributary.media.internal.whep.Viewers;
import tributary.node.internal.api.Access;
import tributary.node.internal.api.ApiException;
import tributary.node.internal.api.Call;
import tributary.node.internal.api.Endpoint;
import tributary.node.internal.api.Reply;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.Metrics;
import tributary.node.internal.core.NodeContext;
import tributary.protocol.internal.rtp.VideoFormat;
import tributary.protocol.internal.sdp.PlayerFile;

/** Everything that the combined streams feed: UDP outputs, browsers and recordings. Provides Outputs and Video. */
public final class VideoFeature implements Feature {
    @Override
    public void start(NodeContext node) throws IOException {
        Outputs outputs = new Outputs(node);
        Recorder recorder = RecordingRoutes.start(node, outputs.feed());
        Viewers viewers = WhepRoutes.start(node, outputs.feed());
        Video video =
                new Video(outputs.feed(), viewers, recorder, node.settings().bool("whep.enabled"));
        node.provide(Outputs.class, outputs);
        node.provide(Video.class, video);
        node.serve(
                Endpoint.get(
                                API + "/video",
                                Access.VIEWER,
                                "The video's codec, viewers and counters",
                                call -> video.status())
                        .returns(Video.Status.class),
                Endpoint.get(
                                API + "/video/stream.sdp",
                                Access.VIEWER,
                                "An SDP file for ffplay and VLC",
                                call -> playerFile(outputs, call))
                        .query("output", "Which of the video's UDP outputs, counted from 1. Default: 1")
                        .returns("application/sdp"),
                Endpoint.get(
                                API + "/outputs",
                                Access.VIEWER,
                                "Where video and telemetry are sent",
                                call -> outputs.addresses())
                        .returns(Outputs.Addresses.class),
                Endpoint.put(
                                API + "/outputs",
                                Access.ADMIN,
                                "Change where video and telemetry are sent",
                                call -> outputs.change(call.body(Outputs.Change.class)))
                        .accepts(Outputs.Change.class)
                        .returns(Outputs.Addresses.class));
        node.metrics()
                .counters(
                        "output_dropped_packets",
                        "Datagrams that a UDP output could not send",
                        "stream",
                        outputs::dropped);
        measure(node.metrics(), video, viewers.counts());
    }

    private static Reply playerFile(Outputs outputs, Call call) {
        List<OutputSpec> specs = outputs.videoSpecs();
        String number = call.query("output").orElse("1");
        if (!number.matches("[1-9]\\d?") || Integer.parseInt(number) > specs.size()) {
            throw ApiException.notFound("there is no video output " + number + "; the node has " + specs.size());
        }
        VideoFormat format = outputs.feed()
                .format()
                .orElseThrow(() -> new ApiException(
                        409,
                        "E_NO_VIDEO",
                        "no video has come yet, so its codec is not known; ask again once the drone sends"));
        try {
            String text = PlayerFile.describe(
                    format, specs.get(Integer.parseInt(number) - 1).resolve());
            return Reply.bytes(200, "application/sdp", text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw ApiException.notFound(String.valueOf(e.getMessage()));
        }
    }

    private static void measure(Metrics metrics, Video video, ViewerCounts viewers) {
        metrics.counters("video_packets", "Payloads of the video stream", "kind", () -> {
            Video.Status status = video.status();
            return Map.of(
                    "video", status.packets(), "other", status.otherPackets(), "malformed", status.malformedPackets());
        });
        metrics.counter(
                "video_dropped_packets",
                "Packets that viewers or the recording had no room for",
                () -> video.status().droppedPackets());
        metrics.gauge("whep_viewers", "WHEP sessions", () -> video.status().viewers());
        metrics.counter(
                "whep_refused_datagrams", "Malformed or unauthenticated datagrams", viewers.refusedDatagrams::sum);
        metrics.counter("whep_failed_sends", "Packets that the network refused", viewers.failedSends::sum);
        metrics.counter("whep_resent_packets", "Packets sent again at a viewer's request", viewers.resent::sum);
        metrics.counter("whep_skips", "Times that a slow viewer was moved on to a keyframe", viewers.skips::sum);
        metrics.gauge("recording", "1 while recording", () -> video.recording().recording() ? 1 : 0);
    }
}
