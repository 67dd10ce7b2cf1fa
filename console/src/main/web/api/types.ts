/** The parts of the API's answers that the console reads. */

export type NodeRole = "direct" | "relay" | "receiver";

export interface RoleStatus {
  device_id: string;
  role: NodeRole;
  configured: NodeRole;
  mesh_capable: boolean;
  paired: boolean;
  problem: string | null;
}

export interface MeshStatus {
  up: boolean;
  peer_count: number;
  mesh_id: string | null;
  mesh_iface: string | null;
  carrier: string;
  partition: boolean;
  problem: string | null;
}

export interface Member {
  device_id: string;
  role: NodeRole;
  address: string;
  status: string;
  reachable: boolean;
  age_ms: number;
  figures: {
    version: string;
    radio: { channel: number; present: number; missing: string[] };
    link: { up: boolean };
    cpu_percent: number;
    temperature_c: number | null;
  } | null;
}

export interface Neighbor {
  mac: string;
  iface: string;
  tq: number;
  last_seen_ms: number;
  device_id: string | null;
}

export interface Route {
  dest: string;
  next_hop: string;
  tq: number;
  device_id: string | null;
}

export interface Gateway {
  mac: string;
  device_id: string | null;
  class_up_kbps: number;
  class_down_kbps: number;
  tq: number;
  selected: boolean;
}

export interface Gateways {
  gateways: Gateway[];
  mode: "auto" | "pinned" | "off";
  pinned_mac: string | null;
}

export interface PairRequest {
  device_id: string;
  remote_ip: string;
  fingerprint: string;
  conflict: boolean;
  already_paired: boolean;
}

export interface PairingWindow {
  open: boolean;
  duration_s: number;
  remaining_ms: number;
  receiver_fingerprint: string | null;
  pending: PairRequest[];
}

export interface JoinStatus {
  phase: "idle" | "searching" | "waiting" | "joined" | "failed";
  fingerprint: string | null;
  receiver_fingerprint: string | null;
  receiver_host: string | null;
  problem: string | null;
}

export interface Tuning {
  channel: number;
  max_hold_ms: number;
  forwarding: "auto" | "all";
  key_fingerprint: string | null;
}

export interface VideoStatus {
  receiving: boolean;
  codec: "h264" | "h265" | null;
  whep_enabled: boolean;
  viewers: number;
}

export interface RecordingStatus {
  recording: boolean;
  file: string | null;
  bytes: number;
  duration_ms: number;
  free_bytes: number;
}

export interface Telemetry {
  age_ms: number | null;
  position: {
    lat_deg: number;
    lon_deg: number;
    relative_alt_m: number;
    ground_speed_mps: number;
    climb_mps: number;
    heading_deg: number | null;
  } | null;
  attitude: { roll_deg: number; pitch_deg: number; yaw_deg: number } | null;
  battery: { voltage_v: number | null; remaining_percent: number | null } | null;
  flight: { mode: string; armed: boolean } | null;
}

export interface Position {
  lat: number;
  lon: number;
}

export interface MapSettings {
  tile_url: string;
  tile_credit: string;
  positions: Record<string, Position>;
}

export interface DemoNode {
  device_id: string;
  role: NodeRole;
  state: "running" | "cut" | "spare" | "joining";
  radio_blocked: boolean;
  problem: string | null;
}
