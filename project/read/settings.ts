/** What an `akira.json` may say, once it has passed `schemas/akira.schema.json`. */

/** Where a list is expected, one string will do. */
export type List = string | readonly string[];

export type Tree = Readonly<Record<string, unknown>>;

export interface Settings {
  readonly name?: string;
  readonly capabilities?: List;
  readonly board?: string;
  readonly include?: string | Tree | readonly (string | Tree)[];
  readonly build?: Readonly<Record<string, string | number>>;
  readonly platforms?: Readonly<Record<string, Settings>>;
  readonly modules?: Readonly<Record<string, List>>;
  readonly resources?: Readonly<Record<string, List | PipelineSettings>>;
  readonly data?: Readonly<Record<string, List>>;
  readonly recipes?: Readonly<Record<string, List>>;
  readonly defines?: Tree;
  readonly config?: Tree & { readonly paths?: PathSettings };
  readonly creation?: Tree;
  readonly hardware?: Tree;
  readonly strip?: List;
  readonly preload?: List;
  readonly warning?: List;
  readonly error?: List;
  readonly [manifestField: string]: unknown;
}

export interface PathSettings {
  readonly source?: string;
  readonly dist?: string;
  readonly packageDirectory?: string;
  readonly packageJson?: string;
  readonly bowerDirectory?: string;
  readonly bowerJson?: string;
}

export interface PipelineSettings {
  readonly pattern?: string;
  readonly assets: Readonly<Record<string, List | AssetSettings>>;
}

export interface AssetSettings {
  readonly files?: List;
  readonly vendor?: List;
  readonly npm?: List;
  readonly bower?: List;
  readonly external?: boolean;
  readonly main?: boolean;
  readonly link?: boolean;
}

export function isList(value: unknown): value is List {
  return typeof value === "string" || Array.isArray(value);
}
