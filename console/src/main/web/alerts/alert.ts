import type { Answer } from "../api/types";
import { distance, height, type Units } from "../ui/units";

export type Alert = Answer<"GET /alerts">["alerts"][number];

const WHERE = /([\d.]+) km ([a-z-]+), (?:(\d+) m )?([a-z ]+)$/;

/** The node's words, in this browser's units. Only an aircraft's alert has lengths in it. */
export function wording({ kind, text }: Pick<Alert, "kind" | "text">, units: Units): string {
  if (kind !== "traffic_near" || units === "metric") return text;
  return text.replace(WHERE, (_, km: string, direction: string, metres: string | undefined, level: string) => {
    const gap = metres === undefined ? "" : `${height(Number(metres), units).join(" ")} `;
    return `${distance(Number(km) * 1000, units).join(" ")} ${direction}, ${gap}${level}`;
  });
}

export function needsAttention(alert: Alert): boolean {
  return !alert.acknowledged && (alert.severity === "critical" || alert.severity === "warning");
}

/** Those that came since the list before. An id alone does not tell, since a restarted node counts from 1 again. */
export function freshAlerts(before: readonly Alert[], now: readonly Alert[]): Alert[] {
  return now.filter((alert) => !before.some((old) => old.id === alert.id && old.raised_at_ms === alert.raised_at_ms));
}
