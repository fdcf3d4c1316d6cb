import { toHex } from "../../../support/bytes.ts";
import {
  converted,
  either,
  fields,
  listOf,
  orNull,
  type ValueOf,
  whole,
  words,
} from "../../../support/shape.ts";
import { hexId, payload, type ShownBytes } from "../payload.ts";
import { dBm } from "./antenna.ts";

export const MESH_ID_BYTES = 8;
export const MAX_MESH_PAYLOAD = 200;
export const MAX_MESH_NODES = 32;
export const MAX_MESH_HOPS = 8;

export interface MeshIdentity {
  /** Eight bytes in hex. */
  readonly id: string;
  readonly name: string;
  readonly role: number;
}

export interface MeshNode extends MeshIdentity {
  readonly hops: number;
  readonly rssi: number;
  readonly lastSeenMs: number;
}

export interface MeshCounters {
  sent: number;
  received: number;
  forwarded: number;
  appsDistributed: number;
}

export interface MeshState extends Readonly<MeshCounters> {
  /** Null before `mesh_init`. */
  readonly self: MeshIdentity | null;
  readonly running: boolean;
  readonly nodes: MeshNode[];
}

/** The board sent a message, or with `app`, an app, whose bytes are left out. */
export interface MeshEvent extends ShownBytes {
  readonly type: "mesh";
  /** Null for a broadcast. */
  readonly to: string | null;
  readonly app?: string;
}

export function meshId(short: number): string {
  return short.toString(16).padStart(2 * MESH_ID_BYTES, "0");
}

/** The `node_id` given to `mesh_init`, or all eight bytes in hex. */
const address = either(converted(hexId(MESH_ID_BYTES), toHex), converted(whole(0, 255), meshId));

const readNode = fields(
  { id: address, name: words(31), role: whole(0, 2), hops: whole(1, MAX_MESH_HOPS), rssi: dBm },
  "id",
);

export type ScriptedNode = ReturnType<typeof readNode>;

export const readMeshInput = fields({
  /** Nodes that are not boards. They are discovered at once and acknowledge all that is sent. */
  nodes: listOf(readNode, MAX_MESH_NODES),
  /** The boards within this one's range. Others are reached through them. Null is every board. */
  neighbours: orNull(listOf(address, MAX_MESH_NODES)),
  /** A message arrives. */
  data: payload(1, MAX_MESH_PAYLOAD),
  /** The message's sender. By default the first of `nodes`, or else node 0. */
  from: address,
});

export type MeshInput = ValueOf<typeof readMeshInput>;
