import type { Member } from "../api/types";
import { useSection } from "../live/sections";
import { age, fixed, UNKNOWN, words } from "../ui/format";
import { Badge, Card, Table } from "../ui/parts";
import { NodeName } from "./NodeName";

const OLD_AFTER_MS = 5000;

export function Members() {
  return (
    <Card title="Cluster members">
      <Table
        rows={useSection("health")?.members ?? []}
        rowKey={(member) => member.device_id}
        columns={[
          { title: "Node", cell: (member) => <NodeName id={member.device_id} /> },
          { title: "Role", cell: (member) => words(member.role) },
          { title: "State", cell: state },
          { title: "Address", cell: (member) => member.address || UNKNOWN },
          { title: "Radios", cell: radios },
          { title: "Link", cell: ({ figures }) => (figures ? words(figures.link.up ? "up" : "down") : UNKNOWN) },
          { title: "CPU", cell: ({ figures }) => `${fixed(figures?.cpu_percent)} %` },
          {
            title: "Temperature",
            cell: ({ figures }) => (figures?.temperature_c == null ? UNKNOWN : `${fixed(figures.temperature_c)} °C`),
          },
          { title: "Version", cell: ({ figures }) => figures?.version ?? UNKNOWN },
          { title: "Figures", cell: freshness },
        ]}
      />
    </Card>
  );
}

function state({ reachable, status }: Member) {
  if (!reachable) return <Badge tone="critical">{status === "absent" ? "Absent" : "Unreachable"}</Badge>;
  return <Badge tone={status === "up" ? "good" : "warning"}>{status}</Badge>;
}

function radios({ figures }: Member) {
  if (!figures) return UNKNOWN;
  const { present, missing, channel } = figures.radio;
  return missing.length > 0 ? (
    <Badge tone="critical" title={missing.join(", ")}>
      {missing.length} missing
    </Badge>
  ) : (
    `${present} on ch. ${channel}`
  );
}

function freshness({ age_ms: ageMs }: Member) {
  if (ageMs < 0) return "None yet";
  return ageMs < OLD_AFTER_MS ? "Live" : <Badge tone="warning">{age(ageMs)} old</Badge>;
}
