import { useEffect, useState } from "preact/hooks";
import { AlertList, SoundButton, useAlerts } from "../alerts/AlertList";
import { connection } from "../live/live";
import { go, useRoute } from "../shell/route";
import { useNowMs } from "../state/clock";
import { prefer, preferences } from "../state/preferences";
import { useStore } from "../state/store";
import { age } from "../ui/format";
import { IconButton } from "../ui/Icon";
import { UNITS } from "../ui/units";
import { Player } from "../video/Player";
import { Overlay } from "./Overlay";

const MAX_ALERTS = 3;

/** The video and the instruments in the whole window. A kiosk, which has no buttons, names its units in the URL. */
export function FlightView() {
  const preferred = useStore(preferences).units;
  const [, asked] = useRoute();
  const units = UNITS.find((name) => name === asked) ?? preferred;
  const alerts = useAlerts();
  const cutOff = useStore(connection.stale);
  const [frozen, setFrozen] = useState(true);
  useAwakeScreen();

  const switchUnits = () => {
    prefer({ units: units === "metric" ? "imperial" : "metric" });
    go("fly");
  };
  const leave = () => {
    if (document.fullscreenElement) document.exitFullscreen();
    go("receive");
  };
  return (
    <section class="fly always-dark" aria-label="Flight view">
      <Player bare onFrozen={setFrozen}>
        {null}
      </Player>
      <FrozenMark frozen={frozen} />
      <Overlay units={units} cutOff={cutOff} />
      <div class="fly-alerts" role="log" aria-label="Alerts">
        {cutOff ? (
          <div class="notice alert critical urgent">The node is out of reach: no figures and no alerts</div>
        ) : (
          <AlertList alerts={alerts} max={MAX_ALERTS} units={units} />
        )}
      </div>
      <div class="fly-tools">
        <SoundButton />
        <button type="button" class="icon-button" aria-label={`Units: ${units}`} onClick={switchUnits}>
          {units === "metric" ? "m" : "ft"}
        </button>
        {document.fullscreenEnabled && <IconButton icon="expand" label="Full screen" onClick={toggleFullScreen} />}
        <IconButton icon="close" label="Leave the flight view" onClick={leave} />
      </div>
    </section>
  );
}

/** A still picture looks like a hovering drone, so it must not be possible to miss that it is old. */
function FrozenMark({ frozen }: { frozen: boolean }) {
  const [sinceMs, setSinceMs] = useState<number | null>(null);
  const nowMs = useNowMs();
  useEffect(() => {
    // The player tells of a frozen picture once it has stood for a second.
    if (!frozen) return () => setSinceMs(performance.now() - 1000);
    return undefined;
  }, [frozen]);
  if (!frozen) return null;
  return (
    <div class="frozen-mark" role="alert">
      <strong>{sinceMs === null ? "No video" : `Video frozen · ${age(nowMs - sinceMs)}`}</strong>
    </div>
  );
}

function toggleFullScreen(): void {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen();
}

/** Browsers offer this only over HTTPS and on the node itself; elsewhere a playing video mostly does the same. */
function useAwakeScreen(): void {
  useEffect(() => {
    let lock: Promise<WakeLockSentinel | null> | undefined;
    const hold = () => {
      if (!document.hidden) lock = navigator.wakeLock?.request("screen").catch(() => null);
    };
    hold();
    document.addEventListener("visibilitychange", hold);
    return () => {
      document.removeEventListener("visibilitychange", hold);
      lock?.then((held) => held?.release());
    };
  }, []);
}
