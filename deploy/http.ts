/** The device's app routes. `/upload` is never used: it hands the bytes to the firmware updater. */
import { once } from "node:events";
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { AkiraError, codeOf, messageOf } from "../support/errors.ts";
import { isRecord } from "../support/json.ts";
import { formatDuration } from "../support/units.ts";
import { refusal } from "./explain.ts";
import type { Target } from "./types.ts";

const DEVICE_PORT = "8080";
/** Starting an app may take the firmware 15 s, and writing its flash longer. */
const DEADLINES = { GET: 10_000, POST: 120_000 } as const;
const MAX_REPLY_BYTES = 64 * 1024;

interface Reply {
  readonly status: number;
  readonly fields: Readonly<Record<string, unknown>>;
  readonly emulates?: string;
}

/** Returns the address without its path, so that no address can lead to another route. */
export function originOf(written: string): string {
  const hasScheme = written.includes("://");
  const text = hasScheme ? written : `http://${written}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new AkiraError(`'${written}' is not an address`, "Write it as http://192.168.1.50:8080.");
  }
  if (!hasScheme && !/:\d+(\/|$)/.test(written)) url.port = DEVICE_PORT;
  return url.origin;
}

async function fieldsOf(response: IncomingMessage): Promise<Reply["fields"]> {
  let text = "";
  for await (const chunk of response.setEncoding("utf8")) {
    text += chunk;
    if (text.length > MAX_REPLY_BYTES) break;
  }
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}

async function exchange(
  method: "GET" | "POST",
  url: URL,
  body?: Uint8Array,
  token?: string,
): Promise<Reply> {
  const headers = {
    ...(body && { "Content-Type": "application/octet-stream", "Content-Length": body.length }),
    ...(token && { Authorization: `Bearer ${token}` }),
  };
  const signal = AbortSignal.timeout(DEADLINES[method]);
  try {
    const client = url.protocol === "https:" ? https : http;
    const request = client.request(url, { method, headers, signal, agent: false }).end(body);
    const [response] = (await once(request, "response")) as [IncomingMessage];
    // A device that refuses hangs up without reading the rest.
    request.on("error", () => undefined);
    const emulates = response.headers["akira-firmware"]?.toString();
    return { status: response.statusCode ?? 0, fields: await fieldsOf(response), emulates };
  } catch (error) {
    const late = `no answer within ${formatDuration(DEADLINES[method])}`;
    throw new AkiraError(
      `Cannot reach ${url.origin}: ${signal.aborted ? late : (codeOf(error) ?? messageOf(error))}`,
      `Check the address that the shell's \`wifi_status\` shows. Devices listen on port ${DEVICE_PORT}.`,
      "device",
    );
  }
}

export async function overHttp(written: string, token?: string): Promise<Target> {
  const label = originOf(written);
  const info = await exchange("GET", new URL("/api/v1/info", label));
  const version = /^v?(\d+\.\d+\.\d+)/.exec(String(info.fields.fw_version))?.[1];
  if (version === undefined) {
    throw new AkiraError(
      `${label} does not answer as AkiraOS 1.5.8 or later (HTTP ${info.status} for /api/v1/info)`,
      `Check the address. Devices listen on port ${DEVICE_PORT}.`,
      "device",
    );
  }
  const confirm = ({ status, fields }: Reply, wanted: string, action: string): void => {
    if (fields.status !== wanted) {
      throw refusal(label, action, String(fields.error ?? `HTTP ${status}`));
    }
  };
  return {
    label,
    version,
    emulates: info.emulates,
    async install({ name, module, package: bytes = module }) {
      const reply = await exchange(
        "POST",
        new URL(`/api/apps/install?name=${name}`, label),
        bytes,
        token,
      );
      const [cause, remedy] = REFUSALS[reply.status] ?? [];
      if (cause) throw new AkiraError(`${label} ${cause}`, remedy, "device");
      confirm(reply, "installed", `install ${name}`);
      return bytes.length;
    },
    async start(name) {
      const reply = await exchange(
        "POST",
        new URL(`/api/v1/apps/start?name=${name}`, label),
        undefined,
        token,
      );
      confirm(reply, "started", `start ${name}, which is installed`);
    },
  };
}

/** The causes of a refused install, by HTTP status. */
const REFUSALS: Readonly<Record<number, readonly [cause: string, remedy: string]>> = {
  400: ["refuses an app of this size", "Strip it, or build it with -Oz."],
  401: ["asks for a token, and was not given the right one", "Give --token, or set AKIRA_TOKEN."],
  404: [
    "has no install route",
    "Build its firmware with CONFIG_AKIRA_HTTP_DEV_UPLOAD=y, or use --port.",
  ],
};
