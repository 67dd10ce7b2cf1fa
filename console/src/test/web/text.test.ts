import { expect, test } from "vitest";
import { path } from "../../main/web/api/http";
import { runs } from "../../main/web/map/trail";
import { bytes, percent, stopwatch } from "../../main/web/ui/format";

test("a name stays one segment of a route", () => {
  expect(path`/pair/revoke/${"../a?b#c"}`).toBe("/pair/revoke/..%2Fa%3Fb%23c");
});

test("only a whole share shows as 100", () => {
  expect([1, 0.99999, 0.29, null].map((share) => percent(share, 1))).toEqual(["100.0", "99.9", "29.0", "–"]);
});

test("sizes and times are short", () => {
  expect([0, 999, 1500, 250e6].map(bytes)).toEqual(["0 B", "999 B", "1.5 kB", "250 MB"]);
  expect([-5, 59_001, 125_000].map(stopwatch)).toEqual(["0:00", "1:00", "2:05"]);
});

test("the trail is cut where the best node changes, with no gap", () => {
  const trail = ["a", "a", "b", "a"].map((best, lat) => ({ number: lat, lat, lon: 0, best, lossy: false }));
  const lines = [...runs(trail, ({ best }) => best)].map(([best, all]) => [
    best,
    all.map((line) => line.map(({ lat }) => lat).join("")),
  ]);
  expect(Object.fromEntries(lines)).toEqual({ a: ["01", "23"], b: ["12"] });
});
