package tributary.node.internal.video;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Map;
import tributary.node.NodeProcess;
import tributary.node.testing.Browser;

/** A WHEP client in the browser's page, which offers only {@code .local} candidates and has no STUN server. */
record Player(Browser browser, String name) {
    /** What the node said to the offer. */
    record Reply(long status, String body) {}

    /** A browser at a page of the node, which gives the origin. The page's policy would forbid this player. */
    static Browser browserAt(NodeProcess node) {
        Browser browser = Browser.start();
        browser.driver().executeCdpCommand("Page.setBypassCSP", Map.of("enabled", true));
        browser.open(node.url() + "/api/v1/ground-station/video");
        return browser;
    }

    /** {@code tweak} is script that may change {@code video}, the transceiver, before the offer is made. */
    Reply connect(String url, String tweak) {
        Map<?, ?> reply = (Map<?, ?>) browser.run("""
                const peer = new RTCPeerConnection({bundlePolicy: 'max-bundle'});
                const audio = peer.addTransceiver('audio', {direction: 'recvonly'});
                const video = peer.addTransceiver('video', {direction: 'recvonly'});
                %s
                const screen = Object.assign(document.createElement('video'), {muted: true, autoplay: true});
                screen.srcObject = new MediaStream([video.receiver.track, audio.receiver.track]);
                document.body.append(screen);
                const began = performance.now();
                const firstPicture = new Promise(shown => screen.onresize = () => shown(performance.now() - began));
                await peer.setLocalDescription();
                const offer = peer.localDescription.sdp.replace(/a=candidate.*\\r\\n/g, '').replace(/a=ice-pwd.*\\r\\n/g,
                    '$&a=candidate:1 1 udp 2113937151 0b1f7c2e-4d4a-4f0e-8a43-6f1d2c9e7a55.local 9 typ host\\r\\n');
                const answer = await fetch(args[1],
                    {method: 'POST', headers: {'Content-Type': 'application/sdp'}, credentials: 'include', body: offer});
                const body = await answer.text();
                window[args[0]] = {peer, video, audio, firstPicture, remote: body, session: new URL(answer.headers.get('Location'), args[1]).href};
                if (answer.ok) await peer.setRemoteDescription({type: 'answer', sdp: body});
                return {status: answer.status, body};
                """.formatted(tweak), name, url);
        return new Reply((Long) reply.get("status"), (String) reply.get("body"));
    }

    /** A figure of the browser's inbound-rtp statistics. */
    long stat(String figure) {
        return stat("video", figure);
    }

    long stat(String track, String figure) {
        return ((Number) browser.run("""
                const report = await window[args[0]][args[2]].receiver.getStats();
                return [...report.values()].find(stats => stats.type === 'inbound-rtp')?.[args[1]] ?? 0;
                """, name, figure, track)).longValue();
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

    /** Restarts ICE as WHEP's draft says, and waits until a path with the new credentials is chosen. */
    void restartIce() {
        browser.run("""
                const {peer, session, remote} = window[args[0]];
                const ice = sdp => sdp.match(/a=ice-ufrag:.*\\r\\na=ice-pwd:.*\\r\\n/)[0];
                await peer.setLocalDescription(await peer.createOffer({iceRestart: true}));
                const headers = {'Content-Type': 'application/trickle-ice-sdpfrag', 'If-Match': '*'};
                const answer = await fetch(session,
                    {method: 'PATCH', headers, credentials: 'include', body: ice(peer.localDescription.sdp)});
                if (!answer.headers.get('ETag')) throw new Error('no ETag with status ' + answer.status);
                await peer.setRemoteDescription({type: 'answer', sdp: remote.replaceAll(ice(remote), ice(await answer.text()))});
                """, name);
        await("a new path").atMost(Duration.ofSeconds(40)).until(() -> (Boolean) browser.run("""
                const {peer} = window[args[0]];
                const report = await peer.getStats();
                const pair = report.get([...report.values()].find(stats => stats.type === 'transport').selectedCandidatePairId);
                return peer.remoteDescription.sdp.includes(report.get(pair.remoteCandidateId).usernameFragment)
                    && peer.localDescription.sdp.includes(report.get(pair.localCandidateId).usernameFragment);
                """, name));
    }

    /** Plays a file from that second on. The answer is the time of a later picture that was shown. */
    double seekIn(String url, int second) {
        return ((Number) browser.run("""
                const screen = Object.assign(document.createElement('video'), {muted: true, src: args[0], currentTime: args[1]});
                document.body.append(screen);
                const failed = new Promise((_, fail) => screen.onerror = () => fail(new Error(screen.error.message)));
                await Promise.race([screen.play(), failed]);
                for (;;) {
                    const shown = await Promise.race([failed,
                        new Promise(next => screen.requestVideoFrameCallback((_, picture) => next(picture.mediaTime)))]);
                    if (shown > args[1]) return shown;
                }
                """, url, second)).doubleValue();
    }

    /** From the making of the offer. */
    long millisToFirstPicture() {
        return ((Number) browser.run("return await window[args[0]].firstPicture", name)).longValue();
    }

    long delete() {
        return (Long) browser.run(
                "return (await fetch(window[args[0]].session, {method: 'DELETE', credentials: 'include'})).status",
                name);
    }
}
