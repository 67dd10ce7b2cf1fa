import type { ComponentChildren } from "preact";

interface Parent {
  children?: ComponentChildren;
}

export type Tone = "good" | "warning" | "critical" | "info" | "plain";

export function Card(props: Parent & { title: string; aside?: ComponentChildren; class?: string }) {
  return (
    <section class={`card ${props.class ?? ""}`} aria-label={props.title}>
      <header>
        <h2>{props.title}</h2>
        {props.aside}
      </header>
      {props.children}
    </section>
  );
}

export function Badge({ tone = "plain", title, children }: Parent & { tone?: Tone; title?: string }) {
  return (
    <span class={`badge ${tone}`} title={title}>
      {children}
    </span>
  );
}

/** What there is none of, and what to do next. */
export function Empty({ title, children }: Parent & { title: string }) {
  return (
    <div class="empty">
      <strong>{title}</strong>
      <p>{children}</p>
    </div>
  );
}

export function Problem({ children }: Parent) {
  return children ? (
    <p class="problem" role="alert">
      {children}
    </p>
  ) : null;
}

/** One labelled figure of a `dl`. */
export function Fact({ label, unit, hint, children }: Parent & { label: string; unit?: string; hint?: string }) {
  return (
    <div class="fact" title={hint}>
      <dt>{label}</dt>
      <dd>
        {children}
        {unit && <small> {unit}</small>}
      </dd>
    </div>
  );
}

/** A share from 0 to 1, beside the figure that says the same in words. */
export function Bar({ share, colour }: { share: number | null; colour: string }) {
  const width = `${Math.min(1, Math.max(0, share ?? 0)) * 100}%`;
  return (
    <span class="bar" aria-hidden="true">
      <span style={{ width, background: `var(--${colour})` }} />
    </span>
  );
}

export function Swatch({ colour }: { colour: string }) {
  return <span class="swatch" style={{ background: `var(--${colour})` }} />;
}

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ComponentChildren;
}

/** On a narrow screen each row becomes a small card; an untitled column holds the row's buttons. */
export function Table<Row>(props: { rows: readonly Row[]; columns: Column<Row>[]; rowKey: (row: Row) => string }) {
  return (
    <table>
      <thead>
        <tr>
          {props.columns.map(({ title }) => (
            <th key={title} scope="col">
              {title || <span class="unseen">Actions</span>}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {props.rows.map((row) => (
          <tr key={props.rowKey(row)}>
            {props.columns.map(({ title, cell }) => (
              <td key={title} data-title={title}>
                {title ? cell(row) : <div class="row end">{cell(row)}</div>}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
