import { preferences } from "./preferences";
import { Store } from "./store";

/** The theme in force. Canvases watch it, because they cannot follow CSS by themselves. */
export const theme = new Store<"light" | "dark">("dark");

export function followTheme(): void {
  const systemDark = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => {
    const chosen = preferences.value.theme;
    const system = systemDark.matches ? "dark" : "light";
    const next = chosen === "system" ? system : chosen;
    document.documentElement.dataset.theme = next;
    theme.set(next);
  };
  systemDark.addEventListener("change", apply);
  preferences.subscribe(apply);
  apply();
}

/** The present value of a colour in tokens.css, such as `accent`. */
export function themeColour(token: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${token}`).trim();
}
