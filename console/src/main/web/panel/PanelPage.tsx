import { useEffect, useState } from "preact/hooks";
import { API, explain, get, post } from "../api/http";
import type { Answer } from "../api/types";
import { repeat } from "../state/repeat";
import { useRefusal } from "../ui/forms";
import { Badge, Card, Problem } from "../ui/parts";

type Panel = Answer<"GET /panel">;

const REFRESH_MS = 500;
const BUTTONS = [
  ["B1", "Up"],
  ["B2", "Down"],
  ["B3", "Menu, OK"],
  ["B4", "Back"],
];

export function PanelPage() {
  const [shown, setShown] = useState<{ panel: Panel; atMs: number } | null>(null);
  const [problem, setProblem] = useState("");
  const refusal = useRefusal("admin");

  useEffect(
    () => repeat(REFRESH_MS, async () => setShown({ panel: await get<Panel>("/panel"), atMs: Date.now() })),
    [],
  );

  const press = (button: string) =>
    post<Panel>(`/panel/press/${button}`).then(
      (panel) => {
        setProblem("");
        setShown({ panel, atMs: Date.now() });
      },
      (error) => setProblem(explain(error)),
    );

  return (
    <Card
      title="Front panel"
      class="panel"
      aside={shown && <Badge>{shown.panel.hardware ? "Display attached" : "No display attached"}</Badge>}
    >
      <div class="bezel always-dark">
        {shown && (
          <img
            src={`${API}/panel/screen.png?at=${shown.atMs}`}
            alt={shown.panel.lines.join("\n")}
            width={128}
            height={64}
          />
        )}
        <div class="keys">
          {BUTTONS.map(([button = "", meaning]) => (
            <button key={button} type="button" disabled={!!refusal} title={refusal} onClick={() => press(button)}>
              {button}
              <small>{meaning}</small>
            </button>
          ))}
        </div>
      </div>
      <Problem>{problem}</Problem>
      <p class="hint">
        This is the node's own screen, and these are its buttons. While it accepts relays, B2 and B3 move, B1 approves
        and B4 closes.
      </p>
    </Card>
  );
}
