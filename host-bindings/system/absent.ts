import type { Context } from "../context.ts";
import { family, type HostFunction, type Params } from "../define.ts";
import { bytesIn, bytesOut, cString, i32, structIn, structOut } from "../params.ts";

/** These two families have error numbers of their own. */
const AI_INVALID = -2;
const [MATTER_NO_COPROCESSOR, MATTER_DENIED] = [-1, -4];

const ABSENT = { fidelity: "absent", since: "1.6.5" } as const;
const ai = family("ai", { ...ABSENT, needs: "ai.infer", denied: AI_INVALID });
const matter = family("matter", { ...ABSENT, needs: "matter", denied: MATTER_DENIED });

const EUI64 = structIn(8);
const INT_OUT = structOut(4, "int32_t *");

function noInference({ app }: Context): number {
  app.warn("part-absent", "This board has no inference engine, so the aiinfer calls give -2");
  return AI_INVALID;
}

function matterCall(
  name: string,
  does: string,
  params: Params,
  olderParams?: Params,
): HostFunction {
  return matter({
    name: `matter_${name}`,
    doc: `Would ${does}. Gives -1, for no co-processor.`,
    params,
    olderParams,
    run({ app }) {
      app.warn("part-absent", "This board has no Matter co-processor, so the matter calls give -1");
      return MATTER_NO_COPROCESSOR;
    },
  });
}

function sending(param: string, host: HostFunction): HostFunction {
  return { ...host, roles: { [param]: "sink" } };
}

export const ABSENT_PARTS = [
  ai({
    name: "aiinfer_load",
    doc: "Would load a TensorFlow Lite model. Gives -2, for a model that cannot be used.",
    params: { model: bytesIn("model_size") },
    run: noInference,
  }),
  ai({
    name: "aiinfer_run",
    doc: "Would run a model. Gives -2, for a handle that is not loaded.",
    params: { handle: i32, input: bytesIn("input_size"), output: bytesOut("output_size") },
    run: noInference,
  }),
  ai({
    name: "aiinfer_unload",
    doc: "Would release a model.",
    params: { handle: i32 },
    result: "void",
    run: noInference,
  }),
  // Firmware 1.6.5 registered the first four with more parameters than its SDK passes.
  matterCall(
    "commission",
    "add a device to the fabric",
    { passcode: cString, eui64_out: structOut(8) },
    { passcode: cString, eui64_out: bytesOut("eui64_len") },
  ),
  sending(
    "payload",
    matterCall(
      "send",
      "send bytes to a device",
      { eui64: EUI64, payload: bytesIn("len") },
      { eui64: bytesIn("eui64_len"), payload: bytesIn("len"), unused: i32 },
    ),
  ),
  matterCall(
    "subscribe",
    "follow a device's attribute",
    { eui64: EUI64, attr_id: i32 },
    { eui64: bytesIn("eui64_len"), attr_id: i32 },
  ),
  matterCall(
    "poll",
    "wait for an attribute to change",
    { src_eui64: structOut(8), attr_id: INT_OUT, buf: bytesOut("buf_len"), timeout_ms: i32 },
    {
      src_eui64: bytesOut("eui64_len"),
      attr_id: INT_OUT,
      unused: i32,
      buf: bytesOut("buf_len"),
      alsoUnused: i32,
      timeout_ms: i32,
    },
  ),
  matterCall("endpoint_add", "add a local endpoint, with 1 to 8 clusters of a u32 each", {
    device_type: i32,
    clusters: bytesIn("n_clusters"),
  }),
  sending(
    "val",
    matterCall("report_attr", "report a local attribute", {
      endpoint: i32,
      cluster: i32,
      attr: i32,
      val: bytesIn("len"),
    }),
  ),
  matterCall("cmd_poll", "wait for a command to a local endpoint", {
    endpoint: INT_OUT,
    cluster: INT_OUT,
    cmd: INT_OUT,
    buf: bytesOut("buf_len"),
    timeout_ms: i32,
  }),
  matterCall("open_pairing", "let a controller adopt the board", { timeout_sec: i32 }),
  matterCall("get_pairing", "write the QR text and the manual code for pairing", {
    qr: bytesOut("qr_len"),
    manual: bytesOut("manual_len"),
  }),
];
