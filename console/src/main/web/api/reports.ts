/** The transport's figures, as `/wfb/receiver/combined` and `/wfb/relay/status` give them. */

import type { Answer } from "./types";

export type CombineReport = NonNullable<Answer<"GET /wfb/receiver/combined">["report"]>;
export type ForwardReport = NonNullable<Answer<"GET /wfb/relay/status">["report"]>;
export type Stream = CombineReport["streams"][number];
export type Radio = CombineReport["radios"][number];
export type Relay = CombineReport["relays"][number];
export type RelayState = Relay["state"];
export type Source = Stream["sources"][number];
export type Antenna = Source["antennas"][number];

/** Each supplier is an index into the stream's sources, or one of the constants below. */
export type Block = Stream["recent_blocks"][number];

export const REPAIRED = -2;
export const LOST = -3;

/** A relay may change its address; the senders to one `udp:` radio differ only in theirs. */
export function sourceId({ name, kind, address }: Source): string {
  return kind === "relay" ? name : `${name} ${address}`;
}
