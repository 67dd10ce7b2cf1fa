import { put } from "../api/http";
import type { Gateway } from "../api/types";
import { useSection } from "../live/sections";
import { age, fixed } from "../ui/format";
import { Action } from "../ui/forms";
import { Badge, Bar, Card, Empty, Table } from "../ui/parts";
import { NodeName } from "./NodeName";
import { BEST_TQ, tqColour } from "./quality";

function name({ device_id: id, mac }: { device_id: string | null; mac: string }) {
  return id ? <NodeName id={id} /> : <code>{mac}</code>;
}

function quality({ tq }: { tq: number }) {
  return (
    <span class="tq">
      {tq} <Bar share={tq / BEST_TQ} colour={tqColour(tq)} />
    </span>
  );
}

export function Neighbors() {
  const neighbors = useSection("neighbors")?.neighbors ?? [];
  return (
    <Card title="Neighbours">
      {neighbors.length === 0 ? (
        <Empty title="No node is in range">Pair a relay, or bring a paired one closer and check its power.</Empty>
      ) : (
        <Table
          rows={neighbors}
          rowKey={({ mac, iface }) => mac + iface}
          columns={[
            { title: "Node", cell: name },
            { title: "TQ", cell: quality },
            { title: "Last seen", cell: (neighbor) => `${age(neighbor.last_seen_ms)} ago` },
            { title: "MAC", cell: ({ mac }) => <code>{mac}</code> },
          ]}
        />
      )}
    </Card>
  );
}

const choose = (mode: string, mac?: string) => () => put("/mesh/gateway_preference", { mode, pinned_mac: mac });

export function Gateways() {
  const { gateways = [], mode = "auto", pinned_mac: pinnedMac } = useSection("gateways") ?? {};
  const direct = useSection("role")?.role === "direct";
  const isPinned = ({ mac }: Gateway) => mode === "pinned" && mac.toLowerCase() === pinnedMac?.toLowerCase();
  const release = (
    <Action needs="operator" run={choose("auto")}>
      {mode === "off" ? "Turn on" : "Release"}
    </Action>
  );
  const state = (gateway: Gateway) => (
    <span class="row">
      {gateway.selected ? <Badge tone="good">In use</Badge> : <Badge>Spare</Badge>}
      {isPinned(gateway) && <Badge tone="info">Pinned</Badge>}
    </span>
  );
  const pin = (gateway: Gateway) => (
    <Action needs="operator" run={isPinned(gateway) ? choose("auto") : choose("pinned", gateway.mac)}>
      {isPinned(gateway) ? "Release" : "Pin"}
    </Action>
  );
  return (
    <Card title="Gateways to the internet" aside={!direct && <Badge>{mode}</Badge>}>
      {gateways.length === 0 ? (
        <Empty title="No node offers an uplink">
          Video needs none. Give any node internet, and it shares that with the mesh.
        </Empty>
      ) : (
        <Table
          rows={gateways}
          rowKey={({ mac }) => mac}
          columns={[
            { title: "Node", cell: name },
            { title: "TQ", cell: quality },
            {
              title: "Mbit/s",
              cell: (gateway) =>
                `${fixed(gateway.class_down_kbps / 1000)} down, ${fixed(gateway.class_up_kbps / 1000)} up`,
            },
            { title: "State", cell: state },
            { title: "", cell: pin },
          ]}
        />
      )}
      {mode === "off" && <p class="row">Gateway selection is off. {release}</p>}
      {mode === "pinned" && !gateways.some(isPinned) && (
        <p class="row">
          The pinned gateway <code>{pinnedMac}</code> is gone; another stands in until it returns. {release}
        </p>
      )}
    </Card>
  );
}
