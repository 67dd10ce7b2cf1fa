import { put } from "../api/http";
import type { Answer } from "../api/types";
import { ConfirmButton } from "../ui/Dialog";
import { Action } from "../ui/forms";
import { Badge, Card, Fact, Problem, type Tone } from "../ui/parts";
import { usePolled } from "./polled";

type Status = Answer<"GET /hotspot">;

const STATUS_EVERY_MS = 2000;

const STATES: Record<Status["state"], [Tone, string]> = {
  off: ["plain", "Off"],
  waiting: ["warning", "Waiting"],
  up: ["good", "On"],
  failed: ["critical", "Failed"],
};

export function Hotspot() {
  const [status, setStatus] = usePolled<Status>("/hotspot", STATUS_EVERY_MS);
  if (!status) return null;
  const [tone, name] = STATES[status.state];
  const turn = (enabled: boolean) => put<Status>("/hotspot", { enabled }).then(setStatus);
  return (
    <Card title="Hotspot" aside={<Badge tone={tone}>{name}</Badge>}>
      {status.state === "off" ? (
        <p>A WiFi network of this node's own, so that a phone reaches the console in the field.</p>
      ) : (
        <dl class="facts hotspot">
          <Fact label="Network">{status.ssid}</Fact>
          {status.password && (
            <Fact label="Password">
              <code>{status.password}</code>
            </Fact>
          )}
          <Fact label="Console">{status.url}</Fact>
          <Fact label="Address">{status.address}</Fact>
        </dl>
      )}
      {status.state === "waiting" && <p class="hint">Not up yet: {status.reason}.</p>}
      <Problem>{status.state === "failed" && status.reason}</Problem>
      <div class="row">
        {status.state === "off" ? (
          <Action needs="admin" run={() => turn(true)}>
            Turn on
          </Action>
        ) : (
          <ConfirmButton label="Turn off" question="Turn the hotspot off?" needs="admin" run={() => turn(false)}>
            Phones on it lose the console, and cannot turn it on again.
          </ConfirmButton>
        )}
      </div>
    </Card>
  );
}
