import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { useStore } from "../state/store";
import { theme, themeColour } from "../state/theme";

interface Props {
  label: string;
  /** Seconds, rising; then one list per line, with null for a gap. */
  data: uPlot.AlignedData;
  /** A theme colour per line. */
  colours: readonly string[];
  /** The scale runs from zero to at least this, so that noise does not look like an event. */
  atLeast: number;
  /** Draws a scale with this unit; without one the chart is a bare sparkline. */
  unit?: string;
}

const SHORTEST_SPAN_S = 20;

export function Chart({ label, data, colours, atLeast, unit }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>();
  const shape = `${useStore(theme)} ${colours.join(" ")}`;

  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const chart = new uPlot(options(shape.split(" ").slice(1), atLeast, unit), undefined, element);
    const sizer = new ResizeObserver(() => chart.setSize({ width: element.clientWidth, height: element.clientHeight }));
    sizer.observe(element);
    plot.current = chart;
    return () => {
      sizer.disconnect();
      chart.destroy();
    };
  }, [shape, atLeast, unit]);
  useEffect(() => plot.current?.setData(data));

  return <div class="chart" ref={box} role="img" aria-label={label} />;
}

function options(colours: string[], atLeast: number, unit: string | undefined): uPlot.Options {
  const axis: uPlot.Axis = {
    show: unit !== undefined,
    stroke: themeColour("muted"),
    font: "500 12px Barlow, sans-serif",
    ticks: { show: false },
    gap: 4,
  };
  const lines = colours.map(themeColour).map((stroke) => ({
    stroke,
    fill: `${stroke}1f`,
    width: 1.75,
    points: { show: false },
  }));
  return {
    width: 100,
    height: 40,
    padding: unit === undefined ? [2, 0, 1, 0] : [8, 2, 8, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, range: (_, min, max) => [Math.min(min, max - SHORTEST_SPAN_S), max] },
      y: { range: (_, __, max) => [0, max > atLeast ? max * 1.15 : atLeast] },
    },
    axes: [
      { show: false },
      {
        ...axis,
        size: 44,
        space: 24,
        grid: { stroke: themeColour("line"), width: 1 },
        values: (_, ticks) => ticks.map((tick) => `${tick} ${unit}`),
      },
    ],
    series: [{}, ...lines],
  };
}
