import { useEffect, useState } from "preact/hooks";
import { get } from "../api/http";
import { repeat } from "../state/repeat";

/** A route's answer, read again and again while the view is open. The setter takes the answer to a change. */
export function usePolled<T>(route: string, pauseMs: number): [T | null, (latest: T) => void] {
  const [value, setValue] = useState<T | null>(null);
  useEffect(() => repeat(pauseMs, async () => setValue(await get<T>(route))), [route, pauseMs]);
  return [value, setValue];
}
