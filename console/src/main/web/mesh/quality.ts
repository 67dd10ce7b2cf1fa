import { useSection } from "../live/sections";

/** batman-adv's transmit quality runs from 0 to this. */
export const BEST_TQ = 255;

/** The quality of the whole path to a node, which may be more than one hop away. */
export function useTq(deviceId: string): number | undefined {
  const routes = useSection("routes")?.routes ?? [];
  const neighbors = useSection("neighbors")?.neighbors ?? [];
  return [...routes, ...neighbors].find((entry) => entry.device_id === deviceId)?.tq;
}

export function tqColour(tq: number): "good" | "warning" | "critical" {
  if (tq >= 180) return "good";
  return tq >= 100 ? "warning" : "critical";
}
