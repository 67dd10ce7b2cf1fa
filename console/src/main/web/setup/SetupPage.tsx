import { Doctor } from "./Doctor";
import { Guide } from "./Guide";
import { Hotspot } from "./Hotspot";
import "./setup.css";

export function SetupPage() {
  return (
    <div class="columns setup">
      <Guide />
      <div class="stack">
        <Doctor />
        <Hotspot />
      </div>
    </div>
  );
}
