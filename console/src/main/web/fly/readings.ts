import { useEffect, useRef, useState } from "preact/hooks";
import { API } from "../api/http";
import type { Telemetry } from "../api/types";
import { connection } from "../live/live";
import { useSection } from "../live/sections";
import { useStore } from "../state/store";

const STREAM_SILENCE_MS = 1000;
const MARGIN_REPORTS = 4;

/** Ten times a second while its own stream works, and otherwise as often as the rest of the console. */
export function useFastTelemetry(): Telemetry | null {
  const slow = useSection("telemetry");
  const [fast, setFast] = useState<Telemetry | null>(null);
  const live = useStore(connection.state).kind === "live";
  useEffect(() => {
    if (!live) return;
    const source = new EventSource(`${API}/live/telemetry`);
    let silence: ReturnType<typeof setTimeout> | undefined;
    source.onmessage = (message) => {
      setFast(JSON.parse(message.data));
      clearTimeout(silence);
      silence = setTimeout(() => setFast(null), STREAM_SILENCE_MS);
    };
    return () => {
      source.close();
      clearTimeout(silence);
      setFast(null);
    };
  }, [live]);
  return fast ?? slow;
}

/** How many more fragments the mean block of the last two seconds could have lost, of its parity. */
export function useLinkMargin(): { spare: number; parity: number } | null {
  const report = useSection("combined")?.report;
  const recent = useRef<{ uptimeMs: number; blocks: number; spare: number }[]>([]);
  const video = report?.streams[0];
  if (!report || !video) return null;
  const now = { uptimeMs: report.uptime_ms, blocks: video.margin.blocks, spare: video.margin.spare_fragments };
  const last = recent.current.at(-1);
  if (last?.uptimeMs !== now.uptimeMs) {
    recent.current = last && now.blocks > last.blocks ? [...recent.current.slice(-MARGIN_REPORTS), now] : [now];
  }
  const [first = now] = recent.current;
  if (first.blocks === now.blocks) return null;
  return { spare: Math.max(0, (now.spare - first.spare) / (now.blocks - first.blocks)), parity: video.n - video.k };
}
