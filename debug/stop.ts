/** Why an app has stopped. "start" is the entry, when going back has found nothing before it. */
export type Stop =
  | { readonly reason: "entry" | "start" | "step" | "breakpoint" | "interrupt" }
  | { readonly reason: "watchpoint"; readonly address: number }
  | { readonly reason: "trap" | "denial" | "failure" | "refusal"; readonly description: string };
