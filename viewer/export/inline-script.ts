/**
 * The same program, in a form that HTML's parser passes on unchanged: the page's policy allows each script
 * by its hash. These sequences can only stand in strings, patterns and comments, where the escapes hold.
 */
export function inlineScript(source: string): string {
  return source
    .replace(/\r\n?/g, "\n")
    .replace(/<\/(?=script)/gi, "<\\/")
    .replaceAll("<!--", "<!\\x2d-")
    .replaceAll("\0", "\\x00");
}
