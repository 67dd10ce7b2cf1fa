import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { explain } from "../api/http";
import { identify, session } from "../api/session";
import { connection } from "../live/live";
import { useSection } from "../live/sections";
import { MapPage } from "../map/MapPage";
import { MeshPage } from "../mesh/MeshPage";
import { PairingPage } from "../pairing/PairingPage";
import { PanelPage } from "../panel/PanelPage";
import { ReceivePage } from "../receive/ReceivePage";
import { SettingsPage } from "../settings/SettingsPage";
import { prefer } from "../state/preferences";
import { repeat } from "../state/repeat";
import { useStore } from "../state/store";
import { theme } from "../state/theme";
import { Brand, Icon, IconButton } from "../ui/Icon";
import { Badge, Empty, Problem } from "../ui/parts";
import { ConnectionBadge, StaleBanner } from "./ConnectionStatus";
import { Login } from "./Login";
import { Bell, Toasts } from "./Notices";
import { route } from "./route";

const PAGES = [
  { id: "receive", tab: "Receive", title: "Distributed RX", icon: "video", View: ReceivePage },
  { id: "pairing", tab: "Pairing", title: "Pairing", icon: "link", View: PairingPage },
  { id: "mesh", tab: "Mesh", title: "Mesh", icon: "mesh", View: MeshPage },
  { id: "map", tab: "Map", title: "Map", icon: "map", View: MapPage },
  { id: "panel", tab: "Panel", title: "Front panel", icon: "panel", View: PanelPage },
  { id: "settings", tab: "Settings", title: "Settings", icon: "settings", View: SettingsPage },
] as const;

type Page = (typeof PAGES)[number];

const IDENTIFY_RETRY_MS = 2000;

export function App() {
  const me = useStore(session);
  if (!me) return <Identifying />;
  return me.role ? <Console /> : <Login setup={me.setup_needed} />;
}

function Identifying() {
  const [problem, setProblem] = useState("");
  useEffect(() => repeat(IDENTIFY_RETRY_MS, () => identify().catch((error) => setProblem(explain(error)))), []);
  return (
    <main class="gate">
      <Brand />
      <Problem>{problem}</Problem>
    </main>
  );
}

function Console() {
  const wanted = useStore(route);
  const page = PAGES.find(({ id }) => id === wanted) ?? PAGES[0];
  const stale = useStore(connection.stale);
  const role = useSection("role");
  const dark = useStore(theme) === "dark";
  const deviceId = role?.device_id ?? "Tributary";

  useEffect(() => {
    const connect = () => connection.connect();
    // A stream also ends when the user's role changes, and the buttons have to follow.
    const unsubscribe = connection.state.subscribe(() => {
      if (connection.state.value.kind === "live") identify().catch(() => {});
    });
    connect();
    addEventListener("online", connect);
    return () => {
      removeEventListener("online", connect);
      unsubscribe();
      connection.close();
    };
  }, []);
  useEffect(() => {
    document.title = `${page.title} · ${deviceId}`;
    scrollTo(0, 0);
  }, [page, deviceId]);

  return (
    <>
      <header class="top">
        <div class="top-bar">
          <Brand />
          <Tabs open={page} />
          <p class="identity">
            <strong>{role?.device_id}</strong>
            {role && <Badge>{role.role}</Badge>}
          </p>
          <ConnectionBadge />
          <Bell />
          <IconButton
            icon={dark ? "sun" : "moon"}
            label={dark ? "Light, for sunlight" : "Dark"}
            onClick={() => prefer({ theme: dark ? "light" : "dark" })}
          />
        </div>
        {stale && <StaleBanner />}
      </header>
      <main class={stale ? "stale" : undefined}>
        <h1 class="unseen">{page.title}</h1>
        {role && <Guarded key={page.id} page={page} />}
      </main>
      <Toasts />
    </>
  );
}

function Tabs({ open }: { open: Page }) {
  const waiting = useSection("window")?.pending.length ?? 0;
  return (
    <nav class="tabs" aria-label="Pages">
      {PAGES.map((page) => (
        <a key={page.id} href={`#${page.id}`} aria-current={page === open ? "page" : undefined}>
          <Icon name={page.icon} />
          {page.tab}
          {page.id === "pairing" && waiting > 0 && <span class="count warning">{waiting}</span>}
        </a>
      ))}
    </nav>
  );
}

/** A fault in one page leaves the others, and the notices, working. */
function Guarded({ page }: { page: Page }) {
  const [fault] = useErrorBoundary((error) => console.error(error));
  if (!fault) return <page.View />;
  return (
    <Empty title="This page has failed">Reload it, above all if the node was just upgraded. ({String(fault)})</Empty>
  );
}
