/** Rewrites a recording with new outputs. Its inputs, its comments and the user's own steps stay. */
import { type Document, isMap, type Node, type YAMLMap, type YAMLSeq } from "yaml";
import { readFileLimited, writeFileAtomic } from "../../node/files.ts";
import { AkiraError } from "../../support/errors.ts";
import { decodeText } from "../../support/text.ts";
import { TEXT_KEYS } from "../format/shape.ts";
import { pathIn } from "../format/source.ts";
import { span } from "../format/values.ts";
import { MAX_SCENARIO_BYTES, YAML_STYLE } from "../format/write.ts";
import { parseYaml } from "../format/yaml.ts";
import { checksumOf } from "../screen-checksum.ts";
import { readScreen } from "../screen-compare.ts";
import { identityOf, type Step } from "./outputs.ts";
import { isLastScreen, type Recording } from "./recording.ts";
import type { NewOutputs } from "./retake.ts";
import { interleave, timeOf } from "./transcript.ts";

interface TimedNode {
  readonly micros: number;
  readonly node: unknown;
}

/** Returns the files that it wrote. */
export async function updateRecording(
  file: string,
  folder: string,
  recording: Recording,
  outputs: NewOutputs,
): Promise<string[]> {
  const bytes = readFileLimited(file, MAX_SCENARIO_BYTES);
  const { document, value } = parseYaml(bytes, file, TEXT_KEYS);
  const written = (value as { steps: (Step | string)[] }).steps;
  const nodes = (document.get("steps") as YAMLSeq).items;
  const images: string[] = [];
  let isChanged = outputs.differ;
  for (const [index, step] of written.entries()) {
    const node = nodes[index];
    if (typeof step === "string" || !isMap(node) || !isLastScreen(step, recording.until)) continue;
    const { "expect-screen": image, "expect-screen-checksum": checksum } = step;
    const now = checksumOf(outputs.screen);
    if (typeof image === "string") images.push(pathIn({ folder }, image));
    else if (checksum !== now) {
      node.set("expect-screen-checksum", document.createNode(now));
      isChanged = true;
    }
  }
  if (outputs.differ) replaceOutputs(document, written, recording, outputs);
  if (isChanged) {
    const lineEnd = decodeText(bytes).text.includes("\r\n") ? "\r\n" : "\n";
    const text = document.toString(YAML_STYLE).replaceAll("\n", lineEnd);
    // A file past the format's limits must not replace one that opens.
    if (Buffer.byteLength(text) > MAX_SCENARIO_BYTES) {
      throw new AkiraError(`The new outputs are too many for ${file}`, "Record a shorter run.");
    }
    parseYaml(Buffer.from(text), file, TEXT_KEYS);
    writeFileAtomic(file, text);
  }
  const stale: string[] = [];
  for (const image of images) {
    const old = await readScreen(image).then(checksumOf, () => undefined);
    if (old !== checksumOf(outputs.screen) && stale.push(image)) await outputs.screen.save(image);
  }
  return isChanged ? [file, ...stale] : stale;
}

function replaceOutputs(
  document: Document,
  written: readonly (Step | string)[],
  { until }: Recording,
  outputs: NewOutputs,
): void {
  const sequence = document.get("steps") as YAMLSeq;
  const kept: TimedNode[] = [];
  const commented = new Map<string, Node[]>();
  let micros = 0;
  for (const [index, step] of written.entries()) {
    const node = sequence.items[index] as Node;
    if (typeof step !== "string" && "recorded" in step) {
      const identity = identityOf({ ...step, recorded: undefined });
      if (node.comment || node.commentBefore) {
        commented.set(identity, [...(commented.get(identity) ?? []), node]);
      }
      continue;
    }
    if (typeof step !== "string" && step.at !== undefined) micros = span(step.at, "at");
    const isEnd =
      typeof step !== "string" &&
      (isLastScreen(step, until) || ("wait" in step && "at" in step && micros === until));
    if (isEnd && isMap(node)) node.set("at", timeOf(outputs.until));
    if (isEnd) micros = Number.POSITIVE_INFINITY;
    kept.push({ micros, node });
  }
  const fresh = outputs.steps.map(({ micros, step }): TimedNode => {
    const node = document.createNode(step, { flow: true, aliasDuplicateObjects: false });
    const old = commented.get(identityOf({ ...step, recorded: undefined }))?.shift();
    const { comment, commentBefore } = old ?? {};
    return { micros, node: Object.assign(node, { comment, commentBefore }) };
  });
  sequence.items = interleave(kept, fresh).map(({ node }) => node);
  const keys = document.get("recording") as YAMLMap;
  keys.set("until", timeOf(outputs.until));
  if (outputs.ended) keys.set("ended", true);
  else keys.delete("ended");
}
