import { Store } from "../state/store";

/** The open page is named in the URL's fragment, so that links, reloads and Back all work. */
export const route = new Store(location.hash.slice(1));

addEventListener("hashchange", () => route.set(location.hash.slice(1)));

export function go(page: string): void {
  location.hash = page;
}
