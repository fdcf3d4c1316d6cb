/** Reads what cargo prints as JSON. */
import { resolve } from "node:path";
import type { FileWarning } from "../../../manifest/types.ts";
import { AkiraError } from "../../../support/errors.ts";
import { isRecord } from "../../../support/json.ts";
import { realPath, shownPath } from "../../paths.ts";

interface Metadata {
  readonly workspace_root: string;
  readonly packages: readonly {
    readonly manifest_path: string;
    readonly targets: readonly { readonly name: string; readonly kind: readonly string[] }[];
  }[];
}

interface Diagnostic {
  readonly level: string;
  readonly message: string;
  readonly rendered: string | null;
  readonly spans: readonly {
    readonly file_name: string;
    readonly line_start: number;
    readonly column_start: number;
    readonly is_primary: boolean;
  }[];
}

interface Message {
  readonly reason: string;
  readonly manifest_path?: string;
  readonly filenames?: readonly string[];
  readonly message?: Diagnostic;
}

export interface Crate {
  /** The folder that the compiler's paths start in. */
  readonly workspace: string;
  /** Cargo's flags that choose the target which is the app. */
  readonly selection: readonly string[];
}

export interface CargoBuild {
  readonly module?: string;
  /** Every package's `Cargo.toml`, and each source that a diagnostic names. */
  readonly files: readonly string[];
  readonly errors: readonly string[];
  readonly warnings: readonly FileWarning[];
}

/** From the output of `cargo metadata`. */
export function crateIn(stdout: string, manifest: string): Crate {
  const metadata = objectsIn<Metadata>(stdout).find(({ packages }) => Array.isArray(packages));
  const own = metadata?.packages.find(
    (each) => realPath(each.manifest_path) === realPath(manifest),
  );
  const ofKind = (wanted: string) => own?.targets.filter(({ kind }) => kind.includes(wanted)) ?? [];
  const [binary, another] = ofKind("bin");
  const selection =
    ofKind("cdylib").length > 0 ? ["--lib"] : binary && !another && ["--bin", binary.name];
  if (metadata && selection) return { workspace: metadata.workspace_root, selection };
  throw new AkiraError(
    `${shownPath(manifest)} has neither a cdylib nor a single binary, so it is no app`,
    'Give it a [package], and a [lib] with crate-type = ["cdylib"].',
  );
}

/** From the output of a build with `--message-format json`. */
export function buildIn(stdout: string, { workspace }: Crate): CargoBuild {
  const messages = objectsIn<Message>(stdout);
  const diagnostics = messages.flatMap(({ reason, message }) =>
    reason === "compiler-message" && message ? [message] : [],
  );
  const shown = (file: string): string => shownPath(resolve(workspace, file));
  return {
    module: messages
      .flatMap(({ filenames = [] }) => filenames)
      .findLast((file) => file.endsWith(".wasm")),
    files: [
      ...messages.flatMap(({ manifest_path }) => manifest_path ?? []),
      ...diagnostics.flatMap(({ spans }) =>
        spans.map((span) => resolve(workspace, span.file_name)),
      ),
    ],
    errors: diagnostics
      .filter(({ level, message }) => level.startsWith("error") && !message.startsWith("aborting"))
      .map(({ rendered, message }) =>
        (rendered ?? message).trimEnd().replace(/(?<=^ *(?:-->|:::) ).+(?=:\d+:\d+$)/gm, shown),
      ),
    warnings: diagnostics.flatMap(({ level, message, spans }) => {
      const span = spans.find(({ is_primary }) => is_primary);
      if (level !== "warning" || !span) return [];
      const place = {
        file: shown(span.file_name),
        line: span.line_start,
        column: span.column_start,
      };
      return [{ code: "compiler", ...place, message }];
    }),
  };
}

/** A build script or a macro may print other lines among them. */
function objectsIn<Shape>(stdout: string): Shape[] {
  return stdout.split("\n").flatMap((line) => {
    try {
      const value: unknown = JSON.parse(line);
      return isRecord(value) ? [value as Shape] : [];
    } catch {
      return [];
    }
  });
}
