import { useEffect, useRef } from "preact/hooks";
import { LOST, REPAIRED, type Stream } from "../api/reports";
import { colourOf } from "../state/colours";
import { useStore } from "../state/store";
import { theme, themeColour } from "../state/theme";
import { Card, Empty, Swatch } from "../ui/parts";

const NARROWEST_COLUMN_PX = 10;

/** A column per block, with its data fragments above and its parity below. */
export function BlockStrip({ stream, nameOf }: { stream: Stream; nameOf: (source: string) => string }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useStore(theme);
  useEffect(() => {
    if (canvas.current) draw(canvas.current, stream);
  });
  const fragments = stream.recent_blocks.flatMap((block) => block.suppliers);
  const count = (supplier: number) => fragments.filter((fragment) => fragment === supplier).length;
  const summary = [
    ...stream.sources.map((source, index) => `${count(index)} fragments from ${nameOf(source.name)}`),
    `${count(REPAIRED)} repaired`,
    `${count(LOST)} lost`,
  ];
  const legend = (
    <ul class="legend">
      {[...new Set(stream.sources.map(({ name }) => name))].map((name) => (
        <li key={name}>
          <Swatch colour={colourOf(name)} /> {nameOf(name)}
        </li>
      ))}
      <li>
        <span class="swatch hollow" /> repaired
      </li>
      <li>
        <Swatch colour="critical" /> lost
      </li>
      <li>
        <Swatch colour="line" /> not needed
      </li>
    </ul>
  );
  return (
    <Card title="Who supplied each fragment" aside={legend}>
      {fragments.length === 0 ? (
        <Empty title="No blocks yet">They appear here as soon as any radio hears the drone.</Empty>
      ) : (
        <div class="strip">
          <span class="label" style={{ flex: stream.k }}>
            Data
          </span>
          {stream.n > stream.k && (
            <span class="label" style={{ flex: stream.n - stream.k }}>
              FEC
            </span>
          )}
          <canvas ref={canvas} role="img" aria-label={`Recent blocks: ${summary.join(", ")}`} />
        </div>
      )}
    </Card>
  );
}

function draw(canvas: HTMLCanvasElement, stream: Stream): void {
  const width = Math.round(canvas.clientWidth * devicePixelRatio);
  const height = Math.round(canvas.clientHeight * devicePixelRatio);
  canvas.width = width;
  canvas.height = height;
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const blocks = stream.recent_blocks.slice(-Math.floor(canvas.clientWidth / NARROWEST_COLUMN_PX));
  const rows = Math.max(...blocks.map((block) => block.suppliers.length));
  const pixel = Math.max(1, Math.round(devicePixelRatio));
  const parityGap = 4 * pixel;
  const column = width / Math.max(blocks.length, 24);
  const row = (height - parityGap) / rows;
  const gap = row > 4 * pixel ? pixel : 0;
  const sources = stream.sources.map((source) => themeColour(colourOf(source.name)));
  const lost = themeColour("critical");
  const unused = themeColour("line");
  pen.strokeStyle = themeColour("text");
  pen.lineWidth = pixel;

  blocks.forEach((block, position) => {
    const left = Math.round(width - (blocks.length - position) * column);
    const wide = Math.round(width - (blocks.length - position - 1) * column) - left - 2 * pixel;
    block.suppliers.forEach((supplier, fragment) => {
      const top = Math.round(fragment * row) + (fragment >= stream.k ? parityGap : 0);
      const tall = Math.max(1, Math.round((fragment + 1) * row) - Math.round(fragment * row) - gap);
      if (supplier === REPAIRED) {
        pen.strokeRect(left + pixel / 2, top + pixel / 2, wide - pixel, tall - pixel);
      } else {
        pen.fillStyle = supplier === LOST ? lost : (sources[supplier] ?? unused);
        pen.fillRect(left, top, wide, tall);
      }
    });
  });
}
