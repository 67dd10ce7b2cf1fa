import { path, post, put } from "../api/http";
import type { Answer } from "../api/types";
import { Action } from "../ui/forms";
import { Badge, Empty, Problem } from "../ui/parts";

export type AdapterList = Answer<"GET /adapters">;
type Adapter = AdapterList["adapters"][number];
type OnChange = (latest: AdapterList) => void;

const USES: [Adapter["use"], string][] = [
  ["drone", "Drone"],
  ["mesh", "Mesh"],
  ["none", "Unused"],
];

export function Adapters({ list, onChange }: { list: AdapterList; onChange: OnChange }) {
  if (list.adapters.length === 0) {
    return <Empty title="No WiFi adapter">Plug one in. If it still does not show here, its driver is missing.</Empty>;
  }
  return (
    <>
      <p>One adapter hears the drone, and a second carries the mesh. Each is remembered by its MAC.</p>
      <ul class="entries">
        {list.adapters.map((adapter) => (
          <AdapterEntry key={adapter.mac ?? adapter.name} adapter={adapter} onChange={onChange} />
        ))}
      </ul>
      <div class="row">
        <Action needs="admin" run={() => post<AdapterList>("/adapters/auto").then(onChange)}>
          {list.auto ? "Pick them again" : "Pick them for me"}
        </Action>
      </div>
    </>
  );
}

function AdapterEntry({ adapter, onChange }: { adapter: Adapter; onChange: OnChange }) {
  const { name, mac, driver, present, usb, obstacle } = adapter;
  const details = [driver && `${usb ? "USB" : "Built in"}, ${driver}`, name && mac].filter(Boolean).join(", ");
  return (
    <li>
      <div>
        <strong>{name ?? mac}</strong> {!present && <Badge tone="critical">Missing</Badge>}
        <p class="hint">{details}</p>
        {obstacle && <p class="hint">Left alone: {obstacle}.</p>}
      </div>
      {mac && !obstacle && (
        <div class="row">
          {USES.map(([use, label]) => (
            <Action
              key={use}
              needs="admin"
              pressed={use === adapter.use}
              disabled={!present && use !== "none"}
              run={() => put<AdapterList>(path`/adapters/${mac}`, { use }).then(onChange)}
            >
              {label}
            </Action>
          ))}
        </div>
      )}
      <Problem>{adapter.problem}</Problem>
    </li>
  );
}
