export type Tone = "normal" | "warning" | "error";
