import type { ComponentChildren, RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { API, post } from "../api/http";
import { useSection } from "../live/sections";
import { prefer, preferences } from "../state/preferences";
import { useStore } from "../state/store";
import { age, fixed, stopwatch } from "../ui/format";
import { Action } from "../ui/forms";
import { IconButton } from "../ui/Icon";
import { Badge, Empty } from "../ui/parts";
import { type Playback, play } from "./whep";

const FROZEN_AFTER_MS = 2000;
/** Chromium shows a black frame this wide when a track ends. */
const PLACEHOLDER_PX = 2;

/** The children say why there is no picture, while the node receives none. */
export function Player({ children }: { children: ComponentChildren }) {
  const frame = useRef<HTMLElement>(null);
  const video = useRef<HTMLVideoElement>(null);
  const status = useSection("video");
  const wanted = useStore(preferences).video;
  const served = status?.whep_enabled ?? false;
  const [playback, setPlayback] = useState<Playback>({ kind: "connecting" });
  useEffect(() => (wanted && served && video.current ? play(video.current, setPlayback) : undefined), [wanted, served]);
  const picture = usePicture(video);
  const live = wanted && playback.kind === "connected" && picture !== null && picture.ageMs < FROZEN_AFTER_MS;

  const cover = () => {
    if (!status?.receiving) return children;
    if (!served) {
      return (
        <Empty title="Video in the browser is turned off on this node">
          Watch it from a UDP output instead, with <a href={`${API}/video/stream.sdp`}>this SDP file</a>.
        </Empty>
      );
    }
    if (!wanted) return <Empty title="Paused on this device">Outputs and recording go on. Press play to watch.</Empty>;
    if (playback.kind === "failed") return <Empty title="The video cannot play">{playback.reason}</Empty>;
    if (picture) return null;
    return <Empty title="Starting the video">The picture comes with the drone's next keyframe.</Empty>;
  };

  return (
    <section class="player always-dark" aria-label="Live video" ref={frame}>
      <video ref={video} class={live ? undefined : "frozen"} autoplay muted playsInline />
      {!live && <div class="cover">{cover()}</div>}
      <header class="row">
        {live && (
          <>
            <Badge tone="good">
              <span class="dot" /> Live
            </Badge>
            <Badge>
              {status?.codec === "h265" ? "H.265" : "H.264"} · {picture.size} · {fixed(picture.fps)} fps
            </Badge>
          </>
        )}
        {!live && wanted && picture && <Badge tone="critical">Picture is {age(picture.ageMs)} old</Badge>}
      </header>
      <footer class="row">
        <RecordButton />
        <FlightLine />
        <IconButton
          icon={wanted ? "pause" : "play"}
          label={wanted ? "Pause the video" : "Play the video"}
          onClick={() => prefer({ video: !wanted })}
        />
        {document.fullscreenEnabled && (
          <IconButton icon="expand" label="Full screen" onClick={() => toggleFullScreen(frame.current)} />
        )}
      </footer>
    </section>
  );
}

function toggleFullScreen(element: HTMLElement | null): void {
  if (document.fullscreenElement) document.exitFullscreen();
  else element?.requestFullscreen();
}

interface Picture {
  size: string;
  fps: number;
  ageMs: number;
}

/** What the element really shows, since a connected session may still be frozen. Null before its first frame. */
function usePicture(video: RefObject<HTMLVideoElement>): Picture | null {
  const [picture, setPicture] = useState<Picture | null>(null);
  useEffect(() => {
    let frames = 0;
    let checkedAtMs = performance.now();
    let movedAtMs = checkedAtMs;
    const timer = setInterval(() => {
      const element = video.current;
      if (!element) return;
      const nowMs = performance.now();
      const total = element.getVideoPlaybackQuality().totalVideoFrames;
      const fresh = total >= frames ? total - frames : total;
      if (fresh > 0) movedAtMs = nowMs;
      const size = `${element.videoWidth}×${element.videoHeight}`;
      const fps = (fresh * 1000) / (nowMs - checkedAtMs);
      setPicture(element.videoWidth > PLACEHOLDER_PX ? { size, fps, ageMs: nowMs - movedAtMs } : null);
      frames = total;
      checkedAtMs = nowMs;
    }, 1000);
    return () => clearInterval(timer);
  }, [video]);
  return picture;
}

function RecordButton() {
  const status = useSection("recording");
  if (!status) return null;
  return (
    <Action
      needs="operator"
      class={status.recording ? "record on" : "record"}
      run={() => post(status.recording ? "/recording/stop" : "/recording/start")}
    >
      <span class="dot" />
      {status.recording ? `Stop ${stopwatch(status.duration_ms)}` : "Record"}
    </Action>
  );
}

function FlightLine() {
  const { position, battery, age_ms: ageMs = null } = useSection("telemetry") ?? {};
  const readings = [
    ["Alt", position?.relative_alt_m, "m"],
    ["Speed", position?.ground_speed_mps, "m/s"],
    ["Battery", battery?.remaining_percent, "%"],
  ] as const;
  const fresh = ageMs !== null && ageMs < 3000;
  return (
    <p class="flight-line">
      {fresh &&
        readings.map(([label, value, unit]) => (
          <span key={label}>
            <span class="label">{label}</span> {fixed(value)} {unit}
          </span>
        ))}
    </p>
  );
}
