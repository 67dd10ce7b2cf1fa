import { useEffect, useState } from "preact/hooks";

/** The page's monotonic time, rendering the caller afresh at the given pace. */
export function useNowMs(everyMs = 1000): number {
  const [, render] = useState({});
  useEffect(() => {
    const timer = setInterval(() => render({}), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return performance.now();
}
