import type { CombineReport, ForwardReport } from "../api/reports";
import type * as api from "../api/types";

/** Each section is the answer of one GET route; LiveSections.java names them. */
export interface Sections {
  role: api.RoleStatus;
  mesh: api.MeshStatus;
  combined: { report: CombineReport | null };
  relay: { receiver_ip: string; report: ForwardReport | null };
  tuning: api.Tuning;
  window: api.PairingWindow;
  devices: { paired: string[]; revoked: string[] };
  join: api.JoinStatus;
  health: { members: api.Member[] };
  neighbors: { neighbors: api.Neighbor[] };
  routes: { routes: api.Route[] };
  gateways: api.Gateways;
  video: api.VideoStatus;
  recording: api.RecordingStatus;
  telemetry: api.Telemetry;
  map: api.MapSettings;
  demo: { nodes: api.DemoNode[] };
}

export interface NodeEvent {
  /** Counts from the node's start. */
  number: number;
  kind: string;
  payload: Record<string, unknown>;
}

/** A snapshot holds every section that the node has; an update holds those that changed, with null for one that went. */
export interface Frame {
  type: "snapshot" | "update";
  /** Differs after each start of the node. */
  run: string;
  poll_interval_ms: number;
  sections: { [Name in keyof Sections]?: Sections[Name] | null };
  events: NodeEvent[];
}
