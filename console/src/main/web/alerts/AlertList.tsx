import { post } from "../api/http";
import { useSection } from "../live/sections";
import { prefer, preferences } from "../state/preferences";
import { useStore } from "../state/store";
import { Action } from "../ui/forms";
import { IconButton } from "../ui/Icon";
import type { Units } from "../ui/units";
import { type Alert, needsAttention, wording } from "./alert";
import { soundBlocked } from "./sound";

const NONE: readonly Alert[] = [];

export function useAlerts(): readonly Alert[] {
  return useSection("alerts")?.alerts ?? NONE;
}

/** The node lists the most urgent first, so those are the ones that fit. */
export function AlertList({ alerts, max, units }: { alerts: readonly Alert[]; max: number; units?: Units }) {
  const preferred = useStore(preferences).units;
  const hidden = alerts.slice(max).filter(needsAttention).length;
  return (
    <>
      {alerts.slice(0, max).map((alert) => (
        <div
          key={alert.id}
          class={`notice alert ${alert.severity} ${alert.active && needsAttention(alert) ? "urgent" : ""}`}
          data-kind={alert.kind}
        >
          <span>
            {wording(alert, units ?? preferred)}
            {!alert.active && <span class="muted"> (earlier)</span>}
          </span>
          {needsAttention(alert) && (
            <Action needs="operator" run={() => post(`/alerts/${alert.id}/acknowledge`)}>
              Acknowledge
            </Action>
          )}
        </div>
      ))}
      {hidden > 0 && (
        <div class="notice alert warning">
          {hidden} more
          <Action needs="operator" run={() => post("/alerts/acknowledge")}>
            Acknowledge all
          </Action>
        </div>
      )}
    </>
  );
}

export function SoundButton() {
  const on = useStore(preferences).sound;
  const blocked = useStore(soundBlocked);
  if (on && blocked) {
    // Any tap lets the page sound, so this one has nothing else to do.
    return <button type="button">Tap for sound</button>;
  }
  return (
    <IconButton
      icon={on ? "sound" : "mute"}
      label={on ? "Silence the alerts" : "Sound the alerts"}
      onClick={() => prefer({ sound: !on })}
    />
  );
}
