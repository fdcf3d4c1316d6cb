export const MODES = ["release", "instrument", "debug"] as const;

export type Mode = (typeof MODES)[number];
