import { VectorTile } from "@mapbox/vector-tile";
import * as L from "leaflet";
import Pbf from "pbf";
import { API, request } from "../api/http";
import type { Answer } from "../api/types";
import { paintTile } from "./vectorStyle";

export type OfflineMap = NonNullable<Answer<"GET /map">["offline"]>;

export const MAX_ZOOM = 20;

/** Vector tiles are made for this size, which is one zoom level below Leaflet's 256. */
const VECTOR_TILE_PX = 512;
const CACHED_TILES = 16;
/** Each level below the file's first takes four times the tiles. */
const SHRUNK_LEVELS = 1;

export function offlineLayer(map: OfflineMap): L.GridLayer {
  const url = `${API}/map/offline/{z}/{x}/{y}?revision=${map.revision}`;
  const { south_west: from, north_east: to } = map;
  // Some writers leave the bounds at zero.
  const bounds = from.lat === to.lat ? undefined : L.latLngBounds([from.lat, from.lon], [to.lat, to.lon]);
  return map.vector
    ? new VectorLayer(url, map.max_zoom, { bounds, minZoom: map.min_zoom + 1, maxZoom: MAX_ZOOM })
    : L.tileLayer(url, {
        bounds,
        minZoom: map.min_zoom - SHRUNK_LEVELS,
        minNativeZoom: map.min_zoom,
        maxNativeZoom: map.max_zoom,
        maxZoom: MAX_ZOOM,
      });
}

/** Beyond the file's deepest level, a part of a tile is drawn larger, and so stays sharp. */
class VectorLayer extends L.GridLayer {
  private readonly fetched = new Map<string, Promise<VectorTile | null>>();

  constructor(
    private readonly url: string,
    private readonly deepestZoom: number,
    options: L.GridLayerOptions,
  ) {
    super({ ...options, tileSize: VECTOR_TILE_PX });
  }

  protected override createTile({ x, y, z }: L.Coords, done: L.DoneCallback): HTMLElement {
    const canvas = document.createElement("canvas");
    const density = Math.min(2, devicePixelRatio);
    canvas.width = canvas.height = VECTOR_TILE_PX * density;
    const zoom = Math.min(z - 1, this.deepestZoom);
    const parts = 2 ** (z - 1 - zoom);
    const view = {
      sizePx: VECTOR_TILE_PX * parts,
      leftPx: (x % parts) * VECTOR_TILE_PX,
      topPx: (y % parts) * VECTOR_TILE_PX,
      zoom: z,
    };
    this.fetch(L.Util.template(this.url, { z: zoom, x: Math.floor(x / parts), y: Math.floor(y / parts) }))
      .then((tile) => {
        const pen = canvas.getContext("2d");
        if (tile && pen) {
          pen.scale(density, density);
          paintTile(pen, tile, view);
        }
        done(undefined, canvas);
      })
      .catch((error) => done(error, canvas));
    return canvas;
  }

  private fetch(url: string): Promise<VectorTile | null> {
    const tile =
      this.fetched.get(url) ??
      request(url, {}).then(async (answer) =>
        answer.status === 204 ? null : new VectorTile(new Pbf(new Uint8Array(await answer.arrayBuffer()))),
      );
    this.fetched.set(url, tile);
    tile.catch(() => this.fetched.delete(url));
    const [oldest] = this.fetched.keys();
    if (oldest && this.fetched.size > CACHED_TILES) this.fetched.delete(oldest);
    return tile;
  }
}
