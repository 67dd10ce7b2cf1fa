import { path, post } from "../api/http";
import { useSection } from "../live/sections";
import { NodeName } from "../mesh/NodeName";
import { RelayStateBadge } from "../receive/SourceCards";
import { Revoke } from "../setup/Revoke";
import { age, bytes, fixed, UNKNOWN } from "../ui/format";
import { Action } from "../ui/forms";
import { Card, Empty, Table } from "../ui/parts";

/** Every device that this receiver has paired or revoked. */
export function Relays() {
  const { paired = [], revoked = [] } = useSection("devices") ?? {};
  const links = useSection("combined")?.report?.relays ?? [];
  const relays = paired.map((id) => ({ id, link: links.find((link) => link.device_id === id) }));
  return (
    <>
      <Card title="Paired relays">
        {relays.length === 0 ? (
          <Empty title="No relay is paired">Open the window above, and have a relay ask to join.</Empty>
        ) : (
          <Table
            rows={relays}
            rowKey={({ id }) => id}
            columns={[
              { title: "Relay", cell: ({ id }) => <NodeName id={id} /> },
              { title: "State", cell: ({ link }) => <RelayStateBadge state={link?.state ?? "silent"} /> },
              {
                title: "Last heard",
                cell: ({ link }) => (link && link.last_seen_ms >= 0 ? `${age(link.last_seen_ms)} ago` : "Not yet"),
              },
              { title: "Fragments", cell: ({ link }) => fixed(link?.fragments) },
              {
                title: "On the mesh",
                cell: ({ link }) => (link ? bytes(link.mesh_bytes) : UNKNOWN),
              },
              { title: "If it sent all", cell: ({ link }) => (link ? bytes(link.bytes_if_all) : UNKNOWN) },
              { title: "", cell: ({ id }) => <Revoke id={id} /> },
            ]}
          />
        )}
      </Card>
      {revoked.length > 0 && (
        <Card title="Revoked devices">
          <Table
            rows={revoked}
            rowKey={(id) => id}
            columns={[
              { title: "Device", cell: (id) => <strong>{id}</strong> },
              {
                title: "",
                cell: (id) => (
                  <Action needs="admin" run={() => post(path`/pair/unrevoke/${id}`)}>
                    Allow to pair again
                  </Action>
                ),
              },
            ]}
          />
        </Card>
      )}
    </>
  );
}
