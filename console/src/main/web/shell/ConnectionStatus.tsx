import { connection } from "../live/live";
import { heardAtMs } from "../live/sections";
import { useNowMs } from "../state/clock";
import { useStore } from "../state/store";
import { age } from "../ui/format";
import { Badge } from "../ui/parts";

export function ConnectionBadge() {
  const state = useStore(connection.state);
  const stale = useStore(connection.stale);
  if (state.kind === "live" && !stale) {
    return (
      <span class="connection" role="status">
        <Badge tone="good">
          <span class="dot" /> Live <span class="transport">{state.transport}</span>
        </Badge>
      </span>
    );
  }
  return (
    <span class="connection" role="status">
      {state.kind === "offline" ? <Badge tone="critical">Offline</Badge> : <Badge tone="warning">Connecting</Badge>}
    </span>
  );
}

/** Shown for as long as the figures on the page are not live. */
export function StaleBanner() {
  const state = useStore(connection.state);
  const heardMs = useStore(heardAtMs);
  const nowMs = useNowMs();
  const retryInMs = state.kind === "offline" ? state.retryAtMs - nowMs : 0;
  return (
    <div class="offline">
      <p>
        <strong>
          {heardMs === null ? "The node does not answer." : `These figures are ${age(nowMs - heardMs)} old.`}
        </strong>{" "}
        Check the node's power and this device's WiFi.{" "}
        {retryInMs > 1000 ? `Next try in ${age(retryInMs)}.` : "Trying again…"}
      </p>
      <button type="button" onClick={() => connection.connect()}>
        Try now
      </button>
    </div>
  );
}
