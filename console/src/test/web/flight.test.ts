import { expect, test } from "vitest";
import { type Alert, freshAlerts, wording } from "../../main/web/alerts/alert";
import { placeInRecording, Spans } from "../../main/web/flights/review";
import { course } from "../../main/web/map/geo";
import { stopwatch } from "../../main/web/ui/format";
import { distance, speed } from "../../main/web/ui/units";

test("an aircraft's alert is worded in the browser's units, and no other is touched", () => {
  const text = "Aircraft HBX42: 1.9 km north-east, 60 m above";
  expect(wording({ kind: "traffic_near", text }, "imperial")).toBe("Aircraft HBX42: 1.2 mi north-east, 197 ft above");
  expect(wording({ kind: "traffic_near", text: "Aircraft A: 0.3 km west, same height" }, "imperial")).toBe(
    "Aircraft A: 984 ft west, same height",
  );
  expect(wording({ kind: "autopilot_warning", text }, "imperial")).toBe(text);
});

test("an alert is fresh once, and again when a restarted node uses its id", () => {
  const alert = (raised_at_ms: number, text: string) => ({ id: 1, raised_at_ms, text }) as Alert;
  expect(freshAlerts([alert(5, "25 %")], [alert(5, "24 %")])).toEqual([]);
  expect(freshAlerts([alert(5, "25 %")], [alert(9, "Armed")])).toHaveLength(1);
});

test("lengths, speeds and times are given in fitting units", () => {
  expect([distance(999, "metric"), distance(1500, "metric"), speed(10, "imperial")]).toEqual([
    ["999", "m"],
    ["1.5", "km"],
    ["22", "mph"],
  ]);
  expect([stopwatch(59_000), stopwatch(3_725_000)]).toEqual(["0:59", "1:02:05"]);
});

test("the way home crosses the date line", () => {
  const { metres, bearingDeg } = course({ lat: 60, lon: -179.99 }, { lat: 60, lon: 179.99 });
  expect([Math.round(metres), Math.round(bearingDeg)]).toEqual([1112, 270]);
});

test("a moment is found in its clip, and not in the pause between two", () => {
  const clips = [
    { file: "a.ts", at_ms: 1000, until_ms: 5000, offset_ms: 0 },
    { file: "a.ts", at_ms: 20_000, until_ms: 30_000, offset_ms: 4500 },
  ];
  const seconds = [0, 2000, 10_000, 21_000, 31_000].map((atMs) => placeInRecording(clips, atMs)?.seconds);
  expect(seconds).toEqual([undefined, 1, undefined, 5.5, undefined]);
});

test("samples fill the spans that they cover, whether there are more of them or fewer", () => {
  const timeline = { at_ms: [1000, 2000, 3000, 4000], delivered: [10, 5, 0, 10], lost: [0, 5, 0, 0], local_alone: [] };
  expect(new Spans(timeline, 4000, 8).shares(timeline.delivered)).toEqual([1, 1, 0.5, 0.5, 0, 0, 1, 1]);
  expect(new Spans(timeline, 4000, 2).shares(timeline.delivered)).toEqual([0.75, 1]);
});
