import { useState } from "preact/hooks";
import { put } from "../api/http";
import type { NodeRole } from "../api/types";
import { useSection } from "../live/sections";
import { Confirm } from "../ui/Dialog";
import { words } from "../ui/format";
import { useRefusal } from "../ui/forms";
import { Card, Problem } from "../ui/parts";

const ROLES: [NodeRole, string][] = [
  ["direct", "Decodes what its own radios hear, with no mesh"],
  ["relay", "Passes what it hears to the receiver"],
  ["receiver", "Combines its radios with every relay"],
];

export function RoleSwitch() {
  const status = useSection("role");
  const refusal = useRefusal("admin");
  const [chosen, setChosen] = useState<NodeRole | null>(null);
  if (!status) return null;
  const obstacle = (role: NodeRole) => {
    if (role !== "direct" && !status.mesh_capable) return "Needs a second WiFi adapter for the mesh";
    return role === "relay" && !status.paired ? "Join a mesh under Pairing first" : undefined;
  };
  return (
    <Card title="This node's role">
      <div class="choices">
        {ROLES.map(([role, meaning]) => (
          <button
            key={role}
            type="button"
            aria-pressed={role === status.role}
            disabled={role !== status.role && !!(refusal ?? obstacle(role))}
            title={refusal}
            onClick={() => role !== status.role && setChosen(role)}
          >
            {words(role)}
            <small>{obstacle(role) ?? meaning}</small>
          </button>
        ))}
      </div>
      <Problem>{status.problem}</Problem>
      {chosen && (
        <Confirm
          label="Switch"
          question={`Switch to the ${chosen} role?`}
          needs="admin"
          run={() => put("/role", { role: chosen })}
          onClose={() => setChosen(null)}
        >
          The video stops for a moment{status.role === "receiver" && ", and the relays lose their receiver"}. If the new
          role cannot start, the present one carries on.
        </Confirm>
      )}
    </Card>
  );
}
