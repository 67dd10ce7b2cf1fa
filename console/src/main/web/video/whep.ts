import { explain, request } from "../api/http";

export type Playback = { kind: "connecting" } | { kind: "connected" } | { kind: "failed"; reason: string };

const RETRY_MS = 3000;

/** Plays the node's video in the element, and starts again whenever the session ends. Returns the function that stops. */
export function play(video: HTMLVideoElement, onState: (state: Playback) => void): () => void {
  let stop = () => {};

  const start = () => {
    const peer = new RTCPeerConnection();
    let session: string | null = null;
    let ended = false;
    const hangUp = () => {
      ended = true;
      peer.close();
      // The node reaps a vanished viewer anyway; this frees its place sooner.
      if (session) fetch(session, { method: "DELETE", keepalive: true }).catch(() => {});
      session = null;
    };
    const retry = (reason: string) => {
      if (ended) return;
      hangUp();
      onState({ kind: "failed", reason });
      const timer = setTimeout(start, RETRY_MS);
      stop = () => clearTimeout(timer);
    };
    stop = hangUp;

    const { receiver } = peer.addTransceiver("video", { direction: "recvonly" });
    video.srcObject = new MediaStream([receiver.track]);
    peer.onconnectionstatechange = () => {
      if (peer.connectionState === "connected") onState({ kind: "connected" });
      if (peer.connectionState === "failed" || peer.connectionState === "disconnected") {
        retry("The video connection broke. If it never plays, check that UDP can pass between here and the node.");
      }
    };
    const negotiate = async () => {
      await peer.setLocalDescription();
      const headers = { "Content-Type": "application/sdp" };
      const answer = await request("/ados/whep", { method: "POST", headers, body: peer.localDescription?.sdp });
      session = answer.headers.get("Location");
      if (ended) return hangUp();
      await peer.setRemoteDescription({ type: "answer", sdp: await answer.text() });
      const { transport } = receiver;
      transport?.addEventListener("statechange", () => {
        if (transport.state === "closed") retry("The node ended the video session.");
      });
    };
    negotiate().catch((error) => retry(explain(error)));
  };

  const leave = () => stop();
  onState({ kind: "connecting" });
  start();
  addEventListener("pagehide", leave);
  return () => {
    removeEventListener("pagehide", leave);
    stop();
    video.srcObject = null;
  };
}
