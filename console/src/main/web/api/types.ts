/** Names for the API's answers and their parts. The types come from the OpenAPI document: see `npm run types`. */

import type { Answers } from "../../../../target/api-types";

/** The JSON that a route answers, as in `Answer<"GET /role">` or `Answer<"POST /pair/approve/{device_id}">`. */
export type Answer<Route extends keyof Answers> = Answers[Route];

export type RoleStatus = Answer<"GET /role">;
export type NodeRole = RoleStatus["role"];
export type MeshStatus = Answer<"GET /mesh">;
export type Member = Answer<"GET /cluster/health">["members"][number];
export type Neighbor = Answer<"GET /mesh/neighbors">["neighbors"][number];
export type Route = Answer<"GET /mesh/routes">["routes"][number];
export type Gateways = Answer<"GET /mesh/gateways">;
export type Gateway = Gateways["gateways"][number];
export type PairingWindow = Answer<"GET /pair/pending">;
export type PairRequest = PairingWindow["pending"][number];
export type JoinStatus = Answer<"GET /pair/join">;
export type Tuning = Answer<"GET /wfb/config">;
export type VideoStatus = Answer<"GET /video">;
export type RecordingStatus = Answer<"GET /recording">;
export type Telemetry = Answer<"GET /telemetry">;
export type MapSettings = Answer<"GET /map">;
export type Position = MapSettings["positions"][string];
export type DemoNode = Answer<"GET /demo">["nodes"][number];
