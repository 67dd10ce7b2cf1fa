import { useEffect, useState } from "preact/hooks";
import { useSection } from "../live/sections";
import { Icon } from "../ui/Icon";
import { PAGES, type Page } from "./pages";

const PHONE_TABS = 4;

/** On a wide screen the More button is hidden, and its pages stand in line with the others. */
export function Tabs({ open }: { open: Page }) {
  const waiting = useSection("window")?.pending.length ?? 0;
  const [expanded, setExpanded] = useState(false);
  useEffect(() => {
    if (!expanded) return;
    const collapse = (event: Event) => {
      if (!(event.target instanceof Element && event.target.closest(".more"))) setExpanded(false);
    };
    addEventListener("click", collapse);
    return () => removeEventListener("click", collapse);
  }, [expanded]);

  const count = waiting > 0 && <span class="count warning">{waiting}</span>;
  const link = (page: Page) => (
    <a key={page.id} href={`#${page.id}`} aria-current={page === open ? "page" : undefined}>
      <Icon name={page.icon} />
      {page.tab}
      {page.id === "pairing" && count}
    </a>
  );
  const further = PAGES.slice(PHONE_TABS);
  return (
    <nav class="tabs" aria-label="Pages">
      {PAGES.slice(0, PHONE_TABS).map(link)}
      <button
        type="button"
        class={further.includes(open) ? "more current" : "more"}
        aria-expanded={expanded}
        onClick={() => setExpanded(!expanded)}
      >
        <Icon name="more" />
        More
        {count}
      </button>
      <div class="further">{further.map(link)}</div>
    </nav>
  );
}
