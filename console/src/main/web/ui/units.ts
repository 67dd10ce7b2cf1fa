import { fixed } from "./format";

export const UNITS = ["metric", "imperial"] as const;
export type Units = (typeof UNITS)[number];

/** A figure and its unit. */
export type Quantity = readonly [string, string];

const METRES_PER_FOOT = 0.3048;
const METRES_PER_MILE = 1609.344;

type Maybe = number | null | undefined;

const scaled = (value: Maybe, factor: number) => (value == null ? null : value * factor);

export function height(metres: Maybe, units: Units): Quantity {
  return units === "metric" ? [fixed(metres), "m"] : [fixed(scaled(metres, 1 / METRES_PER_FOOT)), "ft"];
}

export function distance(metres: Maybe, units: Units): Quantity {
  if (metres == null || metres < (units === "metric" ? 1000 : METRES_PER_MILE / 2)) return height(metres, units);
  return units === "metric" ? [fixed(metres / 1000, 1), "km"] : [fixed(metres / METRES_PER_MILE, 1), "mi"];
}

export function speed(mps: Maybe, units: Units): Quantity {
  return units === "metric" ? [fixed(mps, 1), "m/s"] : [fixed(scaled(mps, 3600 / METRES_PER_MILE)), "mph"];
}

export function climb(mps: Maybe, units: Units): Quantity {
  return units === "metric" ? [fixed(mps, 1), "m/s"] : [fixed(scaled(mps, 60 / METRES_PER_FOOT)), "ft/min"];
}
