import { useState } from "preact/hooks";
import { path } from "../api/http";
import { useResource } from "../api/resource";
import type { Answer } from "../api/types";
import { dateTime } from "../ui/format";
import { Badge, Card, Empty, Problem, Table } from "../ui/parts";

const PAGE_SIZE = 20;

export function Audit() {
  const [before, setBefore] = useState("");
  const { value, problem, reload } = useResource<Answer<"GET /audit">>(
    `/audit?limit=${PAGE_SIZE}${before && path`&before=${before}`}`,
  );
  const entries = value?.entries ?? [];
  const paging = (
    <div class="row">
      <button type="button" onClick={() => (before ? setBefore("") : reload())}>
        Newest
      </button>
      <button type="button" disabled={entries.length < PAGE_SIZE} onClick={() => setBefore(entries.at(-1)?.id ?? "")}>
        Older
      </button>
    </div>
  );
  return (
    <Card title="Audit log" aside={paging}>
      <Problem>{problem}</Problem>
      {value && entries.length === 0 && <Empty title="No entries">Every change and every login is written here.</Empty>}
      {entries.length > 0 && (
        <Table
          rows={entries}
          rowKey={({ id }) => id}
          columns={[
            { title: "When", cell: (entry) => dateTime(entry.at_ms) },
            { title: "Who", cell: ({ actor }) => <strong>{actor}</strong> },
            { title: "From", cell: ({ origin }) => origin },
            { title: "What", cell: ({ action }) => <code>{action}</code> },
            {
              title: "Outcome",
              cell: ({ outcome }) => <Badge tone={outcome === "ok" ? "good" : "warning"}>{outcome}</Badge>,
            },
          ]}
        />
      )}
    </Card>
  );
}
