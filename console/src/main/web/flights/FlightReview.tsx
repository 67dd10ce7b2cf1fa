import { useEffect, useMemo, useState } from "preact/hooks";
import { preferences } from "../state/preferences";
import { useStore } from "../state/store";
import { fixed, stopwatch } from "../ui/format";
import { IconButton } from "../ui/Icon";
import { Card } from "../ui/parts";
import { height, speed } from "../ui/units";
import { Events, Losses, Sources } from "./Findings";
import { RecordedVideo, TrackMap } from "./Replay";
import { latestAt, type Review } from "./review";
import { Timeline } from "./Timeline";

const PLAY_STEP_MS = 200;
/** Without a point this recent, the drone's place is only the last known. */
const FRESH_MS = 3000;

/** One moment of the flight is shown by the timeline, the map and the recording together. */
export function FlightReview({ review }: { review: Review }) {
  const { units } = useStore(preferences);
  const durationMs = review.flight.duration_ms;
  const [atMs, setAtMs] = useState(0);
  const [started, setStarted] = useState(false);
  const playing = started && atMs < durationMs;
  useEffect(() => {
    if (!playing) return;
    let steppedMs = performance.now();
    const timer = setInterval(() => {
      const elapsedMs = performance.now() - steppedMs;
      steppedMs += elapsedMs;
      setAtMs((before) => Math.min(durationMs, before + elapsedMs));
    }, PLAY_STEP_MS);
    return () => clearInterval(timer);
  }, [playing, durationMs]);
  const findings = useMemo(() => {
    const seek = (ms: number) => {
      setAtMs(Math.min(ms, review.flight.duration_ms));
      scrollTo(0, 0);
    };
    return (
      <>
        <Sources review={review} />
        <div class="columns">
          <Losses review={review} onSeek={seek} />
          <Events review={review} onSeek={seek} />
        </div>
      </>
    );
  }, [review]);

  const point = latestAt(review.track, atMs) ?? review.track[0];
  const fresh = !!point && Math.abs(atMs - point.at_ms) < FRESH_MS;
  const togglePlaying = () => {
    if (atMs >= durationMs) setAtMs(0);
    setStarted(!playing);
  };
  const clock = (
    <div class="row">
      <strong>
        {stopwatch(atMs)} / {stopwatch(durationMs)}
      </strong>
      <IconButton icon={playing ? "pause" : "play"} label={playing ? "Pause" : "Play"} onClick={togglePlaying} />
    </div>
  );
  return (
    <>
      <div class="replay">
        {review.track.length > 0 && <TrackMap review={review} point={point} fresh={fresh} onSeek={setAtMs} />}
        {review.clips.length > 0 && <RecordedVideo clips={review.clips} atMs={atMs} playing={playing} />}
      </div>
      <Card title="Timeline" aside={clock}>
        <p class="muted">
          {point && fresh
            ? [
                point.mode,
                height(point.height_m, units).join(" "),
                speed(point.speed_mps, units).join(" "),
                `battery ${fixed(point.battery_percent)} %`,
              ]
                .filter(Boolean)
                .join(" · ")
            : "No position at this moment"}
        </p>
        <Timeline review={review} atMs={atMs} onSeek={setAtMs} />
      </Card>
      {findings}
    </>
  );
}
