const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

export function formatCount(count: number): string {
  return COMPACT.format(count);
}

export function formatSeconds(micros: number): string {
  return (micros / 1_000_000).toFixed(3);
}
