/** The little that the map uses of two libraries that come without types. */

declare module "pbf" {
  export default class Pbf {
    constructor(bytes: Uint8Array);
  }
}

declare module "@mapbox/vector-tile" {
  import type Pbf from "pbf";

  export interface VectorTileFeature {
    /** 1 for points, 2 for lines, 3 for polygons. */
    type: number;
    properties: Record<string, string | number | boolean | undefined>;
    loadGeometry(): { x: number; y: number }[][];
  }

  export interface VectorTileLayer {
    extent: number;
    length: number;
    feature(index: number): VectorTileFeature;
  }

  export class VectorTile {
    constructor(source: Pbf);
    layers: Record<string, VectorTileLayer>;
  }
}
