import type { VectorTile, VectorTileFeature } from "@mapbox/vector-tile";
import { themeColour } from "../state/theme";

const POINT = 1;
const POLYGON = 3;
const MAX_LABELS = 40;

/** From the ground up, by the layer names of the Protomaps, OpenMapTiles and Shortbread schemas. */
const LAYERS = [
  ["earth", /^earth$/],
  ["green", /^(land|landcover|landuse|natural|park|sites)$/],
  ["water", /^(water|waterway|ocean|water_polygons|water_lines|physical_line)$/],
  ["other", /^$/],
  ["building", /^buildings?$/],
  ["road", /^(roads|transit|transportation|streets|aeroway)$/],
  ["place", /^(places?|place_labels|mountain_peak)$/],
] as const;
const SKIPPED = /^(pois?|mask|housenumber|addresses|.*_(name|labels?|points?))$/;
const GREEN = /forest|wood|park|grass|meadow|scrub|garden|nature|orchard|vineyard|heath|golf/;
const MAJOR_ROAD = /highway|motorway|trunk|primary|major_road|runway/;
const PATH = /path|track|foot|steps|cycle|rail|service/;

type Role = (typeof LAYERS)[number][0];

/** A map of a schema that is not known here is drawn in outline. */
function roleOf(layer: string): Role | null {
  return LAYERS.find(([, names]) => names.test(layer))?.[0] ?? (SKIPPED.test(layer) ? null : "other");
}

function kindOf({ properties }: VectorTileFeature): string {
  return String(properties.kind ?? properties["pmap:kind"] ?? properties.class ?? "");
}

/** The part of a tile that a canvas shows: the whole tile is `sizePx` wide, and begins this far up and left. */
export interface View {
  sizePx: number;
  leftPx: number;
  topPx: number;
  zoom: number;
}

export function paintTile(pen: CanvasRenderingContext2D, tile: VectorTile, view: View): void {
  const colours = new Map<string, string>();
  const colour = (token: string) => colours.get(token) ?? colours.set(token, themeColour(token)).get(token) ?? "";
  // Protomaps draws land on the sea, and the other schemas draw the sea on land.
  pen.fillStyle = colour("earth" in tile.layers ? "map-water" : "map-earth");
  pen.fillRect(0, 0, pen.canvas.width, pen.canvas.height);
  pen.lineJoin = "round";
  const labels: DOMRect[] = [];
  for (const [role] of LAYERS) {
    for (const [name, layer] of Object.entries(tile.layers)) {
      if (roleOf(name) !== role) continue;
      const scale = view.sizePx / layer.extent;
      for (let index = 0; index < layer.length; index++) {
        const feature = layer.feature(index);
        const isLabel = role === "place";
        if (isLabel !== (feature.type === POINT) || (role === "green" && !GREEN.test(kindOf(feature)))) continue;
        const rings = feature
          .loadGeometry()
          .map((ring) => ring.map(({ x, y }) => ({ x: x * scale - view.leftPx, y: y * scale - view.topPx })));
        if (isLabel) paintLabel(pen, String(feature.properties.name ?? ""), rings[0]?.[0], labels, colour);
        else paintShape(pen, rings, feature, role, view.zoom, colour(`map-${role}`));
      }
    }
  }
}

interface Point {
  x: number;
  y: number;
}

function paintShape(
  pen: CanvasRenderingContext2D,
  rings: Point[][],
  feature: VectorTileFeature,
  role: Role,
  zoom: number,
  colour: string,
): void {
  pen.beginPath();
  for (const [first, ...rest] of rings) {
    if (first) pen.moveTo(first.x, first.y);
    for (const { x, y } of rest) pen.lineTo(x, y);
  }
  if (feature.type === POLYGON && role !== "other") {
    pen.fillStyle = colour;
    pen.fill("evenodd");
    return;
  }
  const kind = kindOf(feature);
  const weight = role !== "road" || PATH.test(kind) ? 0.6 : MAJOR_ROAD.test(kind) ? 2 : 1;
  pen.lineWidth = weight * Math.max(1, (zoom - 11) / 2);
  pen.strokeStyle = colour;
  pen.stroke();
}

/** Tiles list the most important places first, so one that would cover another is left out. */
function paintLabel(
  pen: CanvasRenderingContext2D,
  text: string,
  at: Point | undefined,
  taken: DOMRect[],
  colour: (token: string) => string,
): void {
  if (!text || !at || taken.length >= MAX_LABELS) return;
  pen.font = "600 13px Barlow, sans-serif";
  const width = pen.measureText(text).width + 16;
  const box = new DOMRect(at.x - width / 2, at.y - 14, width, 28);
  const overlaps = (other: DOMRect) =>
    box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom;
  if (taken.some(overlaps)) return;
  taken.push(box);
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  pen.lineWidth = 3;
  pen.strokeStyle = colour("map-earth");
  pen.strokeText(text, at.x, at.y);
  pen.fillStyle = colour("muted");
  pen.fillText(text, at.x, at.y);
}
