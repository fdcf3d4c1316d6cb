/**
 * Returns the same program in a form that HTML's parser passes on unchanged, since the page's policy
 * allows each script by its hash. The escaped sequences can only occur in strings, patterns and
 * comments, where the escapes hold.
 */
export function inlineScript(source: string): string {
  return source
    .replace(/\r\n?/g, "\n")
    .replace(/<\/(?=script)/gi, "<\\/")
    .replaceAll("<!--", "<!\\x2d-")
    .replaceAll("\0", "\\x00");
}
