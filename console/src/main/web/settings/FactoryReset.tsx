import { useState } from "preact/hooks";
import { post } from "../api/http";
import { useSection } from "../live/sections";
import { ConfirmButton } from "../ui/Dialog";
import { Card } from "../ui/parts";

export function FactoryReset() {
  const deviceId = useSection("role")?.device_id;
  const [begun, setBegun] = useState(false);
  if (!deviceId) return null;
  const reset = () => post("/factory-reset", { confirm: deviceId }).then(() => setBegun(true));
  return (
    <Card title="Factory reset">
      {begun ? (
        <p role="status">The node is being reset. Reload this page when it has started again.</p>
      ) : (
        <>
          <p>Erases the users, keys, pairings and all that was set here. Recordings and flight logs stay.</p>
          <div class="row">
            <ConfirmButton label="Reset" question={`Reset ${deviceId}?`} needs="admin" typed={deviceId} run={reset}>
              The drone's key is erased too, so keep a copy. A receiver's relays must pair again. To get back in, you
              need the front panel or a terminal on the device, for its new setup code and hotspot password.
            </ConfirmButton>
          </div>
        </>
      )}
    </Card>
  );
}
