import { type CombineReport, type Source, type Stream, sourceId } from "../api/reports";
import { Ring } from "../state/ring";

/** Shares run from 0 to 1, and are null while there is nothing to share. */
export interface SourceRates {
  heardPerS: number;
  heardShare: number | null;
  /** Of all the fragments that reached the receiver, those that no other source heard. */
  onlyShare: number | null;
}

export interface MeshRates {
  kbps: number;
  kbpsIfAll: number;
}

/** What the counts did over the last few seconds. */
export interface Rates {
  afterDedup: number;
  repaired: number;
  lost: number;
  kbps: number;
  delayMs: number;
  delivered: number | null;
  deliveredAlone: number | null;
  sources: Map<string, SourceRates>;
  relays: Map<string, MeshRates>;
}

/** A sample without rates marks a time that the page did not see. */
export interface Sample {
  atS: number;
  rates: Rates | null;
}

const SAMPLES = 300;
const WINDOW_MS = 3000;

/** Turns the node's running counts into rates, and keeps their recent history. */
export class Trend {
  private readonly history = new Ring<Sample>(SAMPLES);
  private window: CombineReport[] = [];

  add(report: CombineReport, nowMs: number): void {
    const previous = this.window.at(-1);
    const sincePreviousMs = report.uptime_ms - (previous?.uptime_ms ?? 0);
    if (previous && sincePreviousMs === 0) return;
    if (previous && (sincePreviousMs < 0 || sincePreviousMs > 2 * WINDOW_MS)) {
      this.window = [];
      this.history.push({ atS: nowMs / 1000 - 0.001, rates: null });
    }
    this.window.push(report);
    while (this.window.length > 2 && report.uptime_ms - (this.window[0]?.uptime_ms ?? 0) > WINDOW_MS) {
      this.window.shift();
    }
    const [oldest] = this.window;
    if (oldest && oldest !== report) this.history.push({ atS: nowMs / 1000, rates: between(oldest, report) });
  }

  samples(): Sample[] {
    return this.history.toArray();
  }
}

/** The rise of a count; a count that is new, or began again, rose from zero. */
function rise<Key extends string>(then: Record<Key, number> | undefined, now: Record<Key, number>, key: Key): number {
  const before = then?.[key] ?? 0;
  return now[key] >= before ? now[key] - before : now[key];
}

function share(part: number, whole: number): number | null {
  return whole > 0 ? Math.min(1, part / whole) : null;
}

function between(then: CombineReport, now: CombineReport): Rates | null {
  const [before] = then.streams;
  const [stream] = now.streams;
  if (!stream) return null;
  const seconds = (now.uptime_ms - then.uptime_ms) / 1000;
  const out = rise(before, stream, "payloads_out");
  const lost = rise(before, stream, "lost");
  const relays = now.relays.map((relay): [string, MeshRates] => {
    const earlier = then.relays.find((other) => other.device_id === relay.device_id);
    const kbps = (key: "mesh_bytes" | "bytes_if_all") => (rise(earlier, relay, key) * 8) / 1000 / seconds;
    return [relay.device_id, { kbps: kbps("mesh_bytes"), kbpsIfAll: kbps("bytes_if_all") }];
  });
  return {
    afterDedup: rise(before, stream, "fragments_after_dedup") / seconds,
    repaired: rise(before, stream, "fec_repaired") / seconds,
    lost: lost / seconds,
    kbps: (rise(before, stream, "bytes_out") * 8) / 1000 / seconds,
    delayMs: stream.added_delay_ms,
    delivered: share(out, out + lost),
    deliveredAlone: share(rise(before, stream, "payloads_local_alone"), out + lost),
    sources: new Map(stream.sources.map((source) => [sourceId(source), sourceRates(before, stream, source, seconds)])),
    relays: new Map(relays),
  };
}

function sourceRates(before: Stream | undefined, stream: Stream, source: Source, seconds: number): SourceRates {
  const earlier = before?.sources.find((other) => sourceId(other) === sourceId(source));
  const heard = rise(earlier, source, "heard");
  const arrived = rise(before, stream, "fragments_after_dedup");
  return {
    heardPerS: heard / seconds,
    heardShare: heard === 0 ? share(0, arrived) : share(heard, heard + rise(earlier, source, "missed")),
    onlyShare: share(rise(earlier, source, "only"), arrived),
  };
}

/** The share of the mesh's traffic that lean forwarding saves. It is negative where it costs more. */
export function saving({ kbps, kbpsIfAll }: MeshRates): number | null {
  return kbpsIfAll > 0 ? 1 - kbps / kbpsIfAll : null;
}
