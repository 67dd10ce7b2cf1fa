package tributary.node.internal.video;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Map;
import tributary.node.testing.Browser;

/** A WHEP client in the browser's page, which offers only {@code .local} candidates and has no STUN server. */
record Player(Browser browser, String name) {
    /** What the node said to the offer. */
    record Reply(long status, String body) {}

    /** {@code tweak} is script that may change {@code video}, the transceiver, before the offer is made. */
    Reply connect(String url, String tweak) {
        Map<?, ?> reply = (Map<?, ?>) browser.run("""
                const peer = new RTCPeerConnection({bundlePolicy: 'max-bundle'});
                peer.addTransceiver('audio', {direction: 'recvonly'});
                const video = peer.addTransceiver('video', {direction: 'recvonly'});
                %s
                const screen = Object.assign(document.createElement('video'), {muted: true, autoplay: true});
                screen.srcObject = new MediaStream([video.receiver.track]);
                document.body.append(screen);
                await peer.setLocalDescription();
                const offer = peer.localDescription.sdp.replace(/a=candidate.*\\r\\n/g, '').replace(/a=ice-pwd.*\\r\\n/g,
                    '$&a=candidate:1 1 udp 2113937151 0b1f7c2e-4d4a-4f0e-8a43-6f1d2c9e7a55.local 9 typ host\\r\\n');
                const answer = await fetch(args[1],
                    {method: 'POST', headers: {'Content-Type': 'application/sdp'}, credentials: 'include', body: offer});
                const body = await answer.text();
                window[args[0]] = {peer, video, session: new URL(answer.headers.get('Location'), args[1]).href};
                if (answer.ok) await peer.setRemoteDescription({type: 'answer', sdp: body});
                return {status: answer.status, body};
                """.formatted(tweak), name, url);
        return new Reply((Long) reply.get("status"), (String) reply.get("body"));
    }

    /** A figure of the browser's inbound-rtp statistics. */
    long stat(String figure) {
        return ((Number) browser.run("""
                const report = await window[args[0]].video.receiver.getStats();
                return [...report.values()].find(stats => stats.type === 'inbound-rtp')?.[args[1]] ?? 0;
                """, name, figure)).longValue();
    }

    void awaitMoreFrames(int frames) {
        long wanted = stat("framesDecoded") + frames;
        await(frames + " more decoded frames")
                .atMost(Duration.ofSeconds(40))
                .until(() -> stat("framesDecoded") >= wanted);
    }

    /** Waits until the node has said goodbye. */
    void awaitClosed() {
        await("the session's end")
                .atMost(Duration.ofSeconds(40))
                .until(() -> browser.run("return window[args[0]].video.receiver.transport.state", name)
                        .equals("closed"));
    }

    long delete() {
        return (Long) browser.run(
                "return (await fetch(window[args[0]].session, {method: 'DELETE', credentials: 'include'})).status",
                name);
    }
}
