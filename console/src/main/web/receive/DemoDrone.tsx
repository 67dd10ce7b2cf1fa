import { post, put } from "../api/http";
import type { Answer } from "../api/types";
import { useSection } from "../live/sections";
import { Action } from "../ui/forms";
import { Badge } from "../ui/parts";

type Fault = Exclude<keyof Answer<"GET /demo">["drone"], "mode" | "armed">;

const FAULTS: { key: Fault; cause: string; clear: string }[] = [
  { key: "battery_low", cause: "Drain battery", clear: "Fresh battery" },
  { key: "gps_lost", cause: "Lose GPS", clear: "Restore GPS" },
  { key: "failsafe", cause: "Failsafe", clear: "End failsafe" },
];

/** What a visitor can do to the demo's flight. Outside the demo it draws nothing. */
export function DemoDrone() {
  const demo = useSection("demo");
  if (!demo) return null;
  const { drone, nodes } = demo;
  const blocked = nodes.every((node) => node.radio_blocked);
  return (
    <section class="card source spare" aria-label="Simulated drone">
      <header>
        <h3>Simulated drone</h3>
        <Badge>{drone.armed ? drone.mode : "Disarmed"}</Badge>
      </header>
      <p class="muted">It obeys a ground station on UDP 14550 or TCP 5760: tell it to return to launch.</p>
      <footer class="row">
        <Action
          needs="operator"
          class={blocked ? "primary" : ""}
          run={() => put("/demo/radios", { blocked: !blocked })}
        >
          {blocked ? "Clear every radio" : "Block every radio"}
        </Action>
        <Action needs="operator" run={() => post("/demo/aircraft")}>
          Send an aircraft
        </Action>
        {FAULTS.map(({ key, cause, clear }) => (
          <Action
            key={key}
            needs="operator"
            class={drone[key] ? "primary" : ""}
            run={() => put("/demo/drone", { [key]: !drone[key] })}
          >
            {drone[key] ? clear : cause}
          </Action>
        ))}
        <Action
          needs="operator"
          class={drone.armed ? "" : "primary"}
          run={() => put("/demo/drone", { armed: !drone.armed })}
        >
          {drone.armed ? "End the flight" : "Take off"}
        </Action>
      </footer>
    </section>
  );
}
