import { expect, test } from "vitest";
import type { CombineReport } from "../../main/web/api/reports";
import { saving, Trend } from "../../main/web/receive/trend";

/** A steady flight: each second 100 payloads are sent, 90 come out, and the local radio alone would give 60. */
function reportAt(seconds: number): CombineReport {
  const ridge = { heard: 120 * seconds, missed: 30 * seconds, only: 14 * seconds };
  return {
    uptime_ms: seconds * 1000,
    radios: [],
    relays: [
      {
        device_id: "ridge",
        state: "standby",
        fragments: 0,
        last_seen_ms: 0,
        mesh_bytes: 1000 * seconds,
        bytes_if_all: 4000 * seconds,
      },
    ],
    streams: [
      {
        radio_port: 0,
        up: true,
        problem: "",
        k: 8,
        n: 12,
        bytes_out: 100_000 * seconds,
        added_delay_ms: 3,
        recent_blocks: [],
        fragments_after_dedup: 140 * seconds,
        fec_repaired: 5 * seconds,
        lost: 10 * seconds,
        payloads_out: 90 * seconds,
        payloads_local_alone: 60 * seconds,
        sources: [{ name: "ridge", kind: "relay", address: "", delay_ms: 0, last_seen_ms: 0, antennas: [], ...ridge }],
      },
    ],
    // Only the fields that a trend reads.
  } as unknown as CombineReport;
}

function after(...seconds: number[]) {
  const trend = new Trend();
  for (const [index, at] of seconds.entries()) trend.add(reportAt(at), index * 1000);
  return trend.samples();
}

test("counts become rates and shares", () => {
  const rates = after(100, 100.5, 101).at(-1)?.rates;
  expect(rates).toMatchObject({
    kbps: 800,
    afterDedup: 140,
    repaired: 5,
    lost: 10,
    delivered: 0.9,
    deliveredAlone: 0.6,
  });
  expect(rates?.sources.get("ridge")).toEqual({ heardPerS: 120, heardShare: 0.8, onlyShare: 0.1 });
  expect(rates?.relays.get("ridge")).toEqual({ kbps: 8, kbpsIfAll: 32 });
});

test("the saving is against forwarding everything, and unknown while there is nothing to forward", () => {
  expect(saving({ kbps: 8, kbpsIfAll: 32 })).toBe(0.75);
  expect(saving({ kbps: 8, kbpsIfAll: 0 })).toBeNull();
});

test("a restart or an outage leaves a gap, not a spike", () => {
  const lost = after(100, 101, 1, 2, 60, 61).map(({ rates }) => rates?.lost ?? null);
  expect(lost).toEqual([10, null, 10, null, 10]);
});

test("three hours leave the newest 300 samples, in order", () => {
  const samples = after(...Array.from({ length: 10_800 }, (_, second) => second + 1));
  expect(samples.map(({ atS }) => atS)).toEqual(Array.from({ length: 300 }, (_, index) => 10_500 + index));
});
