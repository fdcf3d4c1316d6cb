import type { Board } from "../../devices/board.ts";
import { DeviceError, ERRNO } from "../../devices/errno.ts";
import type { SimulatedMesh } from "../../devices/sim/radios/mesh.ts";
import {
  MAX_MESH_HOPS,
  MAX_MESH_NODES,
  MAX_MESH_PAYLOAD,
  MESH_ID_BYTES,
  meshId,
} from "../../devices/sim/radios/mesh-inputs.ts";
import { fromHex, toHex, utf8Length, viewOf, writeUtf8 } from "../../support/bytes.ts";
import { messageOf } from "../../support/errors.ts";
import { scoped } from "../../support/scoped.ts";
import { copyInto, usable, within } from "../arguments.ts";
import { Claims } from "../claims.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { guestText } from "../memory.ts";
import {
  address,
  bytesIn,
  bytesOut,
  cBytes,
  cString,
  i32,
  structIn,
  structOut,
  u32,
} from "../params.ts";
import { sleep, waitFor } from "../wait.ts";
import { writeRecords } from "./records.ts";

const mesh = family("mesh", { needs: "mesh", since: "1.6.5" });

const MAX_NAME_BYTES = 31;
const MAX_RECEIVE_MS = 60_000;
const NODE_BYTES = 52;

/** A board has one session. */
const SESSION = 0;
const sessionsOf = scoped((board: Board) => new Claims("mesh session", () => board.mesh.reset()));

const NO_SESSION = { ENODEV: "mesh_init has not been called" };
const SESSION_ERRORS = { ...NO_SESSION, EPERM: "another app called it" };
const SENDING_ERRORS = {
  ENODEV: "the mesh has not been started",
  EPERM: "another app started it",
  EINVAL: "there are no bytes",
};
const ROUTE_ERRORS = { EHOSTUNREACH: "no route", ETIMEDOUT: "a hop failed three times" };
const TOO_LONG = { EMSGSIZE: "over 200 bytes" };

function session({ board }: Context): SimulatedMesh {
  if (!sessionsOf(board).has(SESSION)) throw new DeviceError("ENODEV");
  return board.mesh;
}

function ownSession(context: Context): SimulatedMesh {
  sessionsOf(context.board).check(context.app, SESSION, "EPERM");
  return session(context);
}

function message(data: Uint8Array): Uint8Array {
  within(usable(data).length, 1, MAX_MESH_PAYLOAD, "EMSGSIZE");
  return data;
}

function install({ app, apps }: Context, name: string, bytes: Uint8Array): void {
  try {
    apps.installBytes(name, bytes);
  } catch (error) {
    app.warn(
      "install-failed",
      `An app that came over the mesh was not installed: ${messageOf(error)}`,
    );
  }
}

export const MESH = [
  mesh({
    name: "mesh_init",
    doc: "Takes the radio for the mesh, as node 0 to 255 with role 0 to 2. Call mesh_start next.",
    params: { node_id: i32, name: cBytes, role: i32, beacon_interval_ms: u32 },
    roles: { name: "sink" },
    errors: { EINVAL: "a bad id or role", EALREADY: "there is a session" },
    run(context, { node_id, name, role }) {
      const { app, board } = context;
      const id = meshId(within(node_id, 0, 255));
      within(role, 0, 2);
      if (sessionsOf(board).has(SESSION)) throw new DeviceError("EALREADY");
      board.rf.reset();
      board.mesh.join({
        id,
        name: guestText(name.subarray(0, MAX_NAME_BYTES)) || `akira-${id.slice(-2)}`,
        role,
        install: (received, bytes) => install(context, received, bytes),
      });
      sessionsOf(board).take(app, SESSION);
    },
  }),
  mesh({
    name: "mesh_start",
    doc: "Joins the network. Nodes in reach are discovered at once.",
    params: {},
    errors: SESSION_ERRORS,
    run: (context) => ownSession(context).start(),
  }),
  mesh({
    name: "mesh_stop",
    doc: "Leaves the network and ends the session.",
    params: {},
    errors: SESSION_ERRORS,
    run(context) {
      ownSession(context);
      sessionsOf(context.board).drop(SESSION);
    },
  }),
  mesh({
    name: "mesh_send",
    doc: "Sends to one node, by its 8-byte id, and returns 0 when it has arrived.",
    params: { dest_id: structIn(MESH_ID_BYTES), data: bytesIn("len") },
    roles: { data: "sink" },
    errors: { ...SENDING_ERRORS, ...TOO_LONG, ...ROUTE_ERRORS },
    run: (context, { dest_id, data }) =>
      sleep(context.clock, ownSession(context).send(toHex(dest_id), message(data))),
  }),
  mesh({
    name: "mesh_broadcast",
    doc: "Sends to every node within so many hops, up to 8, with no second try. 0 means 8.",
    params: { data: bytesIn("len"), max_hops: i32 },
    roles: { data: "sink" },
    errors: { ...SENDING_ERRORS, ...TOO_LONG },
    run(context, { data, max_hops }) {
      const hops = Math.min(within(max_hops, 0, 255) || MAX_MESH_HOPS, MAX_MESH_HOPS);
      return sleep(context.clock, ownSession(context).broadcast(message(data), hops));
    },
  }),
  mesh({
    name: "mesh_recv_pop",
    doc: "Takes the oldest of the 8 newest messages, waiting up to 60 s. Returns the bytes copied.",
    params: { src_id_out: structOut(MESH_ID_BYTES), buf: bytesOut("max_len"), timeout_ms: u32 },
    errors: { ...SESSION_ERRORS, EAGAIN: "none came", EINVAL: "there is no room" },
    run(context, { src_id_out, buf, timeout_ms }) {
      usable(buf);
      const { inbox } = ownSession(context);
      return waitFor(context.clock, Math.min(timeout_ms, MAX_RECEIVE_MS), -ERRNO.EAGAIN, () => {
        const oldest = inbox.shift();
        if (!oldest) return undefined;
        src_id_out.set(fromHex(oldest.from));
        return copyInto(buf, oldest.data);
      });
    },
  }),
  mesh({
    name: "mesh_get_nodes",
    doc:
      "Returns how many nodes it wrote, 52 bytes each: id[8], name[32], i32 role, u8 hops, " +
      "i8 RSSI, u8 LQI, 1 of padding, u32 uptime in ms.",
    params: { buf: address, max_nodes: u32 },
    errors: { ...NO_SESSION, EINVAL: "there is no room", EFAULT: "the buffer is outside memory" },
    run(context, { buf, max_nodes }) {
      const room = Math.min(max_nodes, MAX_MESH_NODES) * NODE_BYTES;
      const table = usable(context.app.memory.tryBytes(buf, room));
      return writeRecords(table, NODE_BYTES, session(context).nodes(), (record, node) => {
        record.set(fromHex(node.id));
        writeUtf8(record.subarray(8, 8 + MAX_NAME_BYTES), node.name);
        viewOf(record).setInt32(40, node.role, true);
        // Link quality rises with the signal, from 0 at -127 dBm.
        record.set([node.hops, node.rssi, 2 * (node.rssi + 127)], 44);
        viewOf(record).setUint32(48, node.lastSeenMs, true);
      });
    },
  }),
  mesh({
    name: "mesh_get_stats",
    doc: "Writes six u32: nodes discovered, sent, received, forwarded, routes, apps distributed.",
    params: { buf: structOut(24) },
    errors: NO_SESSION,
    run(context, { buf }) {
      const { nodes, sent, received, forwarded, appsDistributed } = session(context).state();
      const counts = [nodes.length, sent, received, forwarded, nodes.length, appsDistributed];
      for (const [index, count] of counts.entries()) viewOf(buf).setUint32(4 * index, count, true);
    },
  }),
  mesh({
    name: "mesh_distribute_app",
    doc: "Sends an app to one node, which installs it. Returns 0 when it has arrived.",
    params: { dest_id: structIn(MESH_ID_BYTES), app_name: cString, data: bytesIn("len") },
    roles: { data: "sink" },
    errors: { ...SENDING_ERRORS, ...ROUTE_ERRORS, EFBIG: "it is over the board's app size" },
    run(context, { dest_id, app_name, data }) {
      within(utf8Length(app_name), 1, MAX_NAME_BYTES);
      within(usable(data).length, 1, context.board.hardware.memory.appSize, "EFBIG");
      return sleep(context.clock, ownSession(context).distribute(toHex(dest_id), app_name, data));
    },
  }),
];
