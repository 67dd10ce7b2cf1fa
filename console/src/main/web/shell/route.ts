import { Store, useStore } from "../state/store";

/** The open page is named in the URL's fragment, so that links, reloads and Back all work. */
export const route = new Store(location.hash.slice(1));

addEventListener("hashchange", () => route.set(location.hash.slice(1)));

export function go(page: string): void {
  location.hash = page;
}

/** The page's id, and then what it is asked to show, as in `#flights/12`. */
export function useRoute(): string[] {
  return useStore(route).split("/");
}
