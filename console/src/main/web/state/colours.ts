import { section } from "../live/sections";

const SHARED_COLOURS = 7;
const MAX_REMEMBERED = 256;
const assigned = new Map<string, number>();

/** The theme colour of a node or source, the same on every page. This node, and its first radio, have their own. */
export function colourOf(name: string): string {
  const report = section("combined").value?.report;
  if (name === section("role").value?.device_id || name === report?.radios[0]?.name) return "source-0";
  if (assigned.size > MAX_REMEMBERED) assigned.clear();
  if (!assigned.has(name)) {
    // Known relays go in order of name, so that two phones agree whichever page each opened first.
    const relays = report?.relays.map((relay) => relay.device_id).sort() ?? [];
    for (const next of [...relays, name]) {
      if (!assigned.has(next)) assigned.set(next, assigned.size);
    }
  }
  return `source-${1 + ((assigned.get(name) ?? 0) % SHARED_COLOURS)}`;
}
