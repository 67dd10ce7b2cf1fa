/** The transport's figures, as `/wfb/receiver/combined` and `/wfb/relay/status` give them. */

export interface Antenna {
  packets: number;
  rssi_avg: number;
  snr_avg: number;
}

export interface Source {
  name: string;
  kind: "local" | "relay" | "stock_forwarder";
  address: string;
  heard: number;
  missed: number;
  only: number;
  delay_ms: number;
  last_seen_ms: number;
  antennas: Antenna[];
}

/** A relay may change its address; the senders to one `udp:` radio differ only in theirs. */
export function sourceId({ name, kind, address }: Source): string {
  return kind === "relay" ? name : `${name} ${address}`;
}

/** Each supplier is an index into the stream's sources, or one of the constants below. */
export interface Block {
  index: number;
  suppliers: number[];
}

export const REPAIRED = -2;
export const LOST = -3;

export interface Stream {
  radio_port: number;
  up: boolean;
  problem: string;
  k: number;
  n: number;
  fragments_after_dedup: number;
  fec_repaired: number;
  lost: number;
  payloads_out: number;
  payloads_local_alone: number;
  bytes_out: number;
  added_delay_ms: number;
  sources: Source[];
  recent_blocks: Block[];
}

export interface Radio {
  name: string;
  present: boolean;
  problem: string;
  frames: number;
}

export type RelayState = "silent" | "standby" | "pushing" | "all";

export interface Relay {
  device_id: string;
  state: RelayState;
  fragments: number;
  last_seen_ms: number;
  mesh_bytes: number;
  bytes_if_all: number;
}

export interface CombineReport {
  uptime_ms: number;
  streams: Stream[];
  radios: Radio[];
  relays: Relay[];
}

export interface ForwardReport {
  up: boolean;
  state: RelayState;
  fragments_seen: number;
  fragments_forwarded: number;
  mesh_bytes: number;
  radios: Radio[];
}
