/** Stands where a figure is not known. */
export const UNKNOWN = "–";

type Maybe = number | null | undefined;

export function fixed(value: Maybe, digits = 0): string {
  if (value == null || !Number.isFinite(value)) return UNKNOWN;
  return value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** A share from 0 to 1 in per cent, rounded down, so that 100 means that nothing is missing. */
export function percent(share: Maybe, digits = 0): string {
  const scale = 10 ** digits;
  return fixed(share == null ? null : Math.floor(share * 100 * scale + 1e-9) / scale, digits);
}

export function bytes(count: number): string {
  const units = ["B", "kB", "MB", "GB", "TB"];
  const step = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, count)) / 3));
  const scaled = count / 1000 ** step;
  return `${fixed(scaled, step > 0 && scaled < 100 ? 1 : 0)} ${units[step]}`;
}

/** Minutes and seconds, as on a stopwatch, with hours before them once there are any. */
export function stopwatch(ms: number): string {
  const seconds = Math.max(0, Math.ceil(ms / 1000));
  const minutes = Math.floor(seconds / 60);
  const twoDigits = (count: number) => String(count % 60).padStart(2, "0");
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${twoDigits(minutes)}`}:${twoDigits(seconds)}`;
}

export function age(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  if (seconds < 90) return `${seconds} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return `${Math.round(seconds / 3600)} h`;
}

export function dateTime(epochMs: number): string {
  return new Date(epochMs).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
}

/** Turns a name such as `relay_connected` into words. */
export function words(identifier: string): string {
  const text = identifier.toLowerCase().replaceAll("_", " ");
  return text.charAt(0).toUpperCase() + text.slice(1);
}
