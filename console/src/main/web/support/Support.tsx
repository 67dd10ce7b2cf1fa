import { useState } from "preact/hooks";
import { API } from "../api/http";
import { Checkbox } from "../controls/Checkbox";
import { Card } from "../ui/parts";

export function Support() {
  const [positions, setPositions] = useState(false);
  return (
    <Card title="Report a bug">
      <p>One archive with this node's versions, checks, settings and logs. It holds no keys, passwords or tokens.</p>
      <Checkbox
        label="Add where the drone, the nodes and other aircraft are"
        checked={positions}
        onChange={setPositions}
      />
      <div class="row">
        <a class="button" href={`${API}/support?positions=${positions}`} download>
          Download the archive
        </a>
      </div>
    </Card>
  );
}
