import { useEffect, useState } from "preact/hooks";
import { connection } from "../live/live";
import { useStore } from "../state/store";
import { explain, get } from "./http";

interface Resource<T> {
  value: T | null;
  problem: string;
  reload: () => void;
}

/** An answer that is not part of the live state. It is read again after an outage, and when `version` changes. */
export function useResource<T>(route: string, version = ""): Resource<T> {
  const [answer, setAnswer] = useState<Omit<Resource<T>, "reload">>({ value: null, problem: "" });
  const [reloads, setReloads] = useState(0);
  const live = useStore(connection.state).kind === "live";
  const wanted = live && `${version} ${reloads}`;
  useEffect(() => {
    if (!wanted) return;
    let current = true;
    get<T>(route).then(
      (value) => current && setAnswer({ value, problem: "" }),
      (error) => current && setAnswer((before) => ({ ...before, problem: explain(error) })),
    );
    return () => {
      current = false;
    };
  }, [route, wanted]);
  return { ...answer, reload: () => setReloads((count) => count + 1) };
}
