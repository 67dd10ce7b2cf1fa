import { path, post, put } from "../api/http";
import { useSection } from "../live/sections";
import { go } from "../shell/route";
import { Action } from "../ui/forms";
import { Badge, Problem } from "../ui/parts";
import { DemoDrone } from "./DemoDrone";

/** Outside the demo these draw nothing. */
export function DemoControls({ deviceId }: { deviceId: string }) {
  const node = useSection("demo")?.nodes.find((candidate) => candidate.device_id === deviceId);
  if (!node) return null;
  const blocked = node.radio_blocked;
  const cut = node.state === "cut";
  return (
    <footer class="row">
      <span class="label">Demo</span>
      <Action
        needs="operator"
        class={blocked ? "primary" : ""}
        run={() => put(path`/demo/nodes/${deviceId}/radio`, { blocked: !blocked })}
      >
        {blocked ? "Unblock radio" : "Block radio"}
      </Action>
      {node.role === "relay" && (
        <Action
          needs="operator"
          class={cut ? "primary" : ""}
          run={() => put(path`/demo/nodes/${deviceId}/link`, { cut: !cut })}
        >
          {cut ? "Restore link" : "Cut link"}
        </Action>
      )}
    </footer>
  );
}

/** The demo's relays that are not paired: the third at first, and any that the visitor has revoked. Then its drone. */
export function DemoSpares({ paired }: { paired: string[] }) {
  const nodes = useSection("demo")?.nodes ?? [];
  const join = (deviceId: string) => post(path`/demo/nodes/${deviceId}/join`).then(() => go("pairing"));
  return (
    <>
      {nodes
        .filter((node) => node.role === "relay" && !paired.includes(node.device_id))
        .map(({ device_id: id, state, problem }) => (
          <section key={id} class="card source spare" aria-label={id}>
            <header>
              <h3>
                {id} <small>Spare relay</small>
              </h3>
              <Badge>{state === "joining" ? "Asking to join" : "Not paired"}</Badge>
            </header>
            <p class="muted">
              This flight is simulated; the nodes are real. Block a radio or cut a link and watch the picture, or add
              this relay to cover the far side of the circuit.
            </p>
            <Problem>{problem}</Problem>
            <footer class="row">
              <span class="label">Demo</span>
              <Action
                needs="operator"
                class="primary"
                run={async () => (state === "joining" ? go("pairing") : join(id))}
              >
                {state === "joining" ? "Go and approve it" : "Pair this relay"}
              </Action>
            </footer>
          </section>
        ))}
      <DemoDrone />
    </>
  );
}
