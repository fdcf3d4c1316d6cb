/** The `Profiler.Profile` of the Chrome DevTools Protocol, which VS Code and speedscope read too. */
import type { Profile } from "./profile.ts";

/** Its timeline is the apps' work alone, with their waits left out. `urlOf` maps a frame's file. */
export function formatCpuProfile(
  { nodes, root, samples }: Profile,
  urlOf: (file: string) => string,
): string {
  // A sample lasts until the next, so one more marks where the last ends.
  const end = { id: nodes.length + 1, callFrame: callFrameOf("(idle)", "", 0), children: [] };
  let elapsed = 0;
  const durations = samples.map(({ micros }) => {
    const start = Math.round(elapsed);
    elapsed += micros;
    return Math.round(elapsed) - start;
  });
  const written = nodes.map((node) => {
    const { name, file, line } = node.frame;
    const children = [...node.children.values(), ...(node === root ? [end] : [])].map(
      ({ id }) => id,
    );
    return { id: node.id, callFrame: callFrameOf(name, file && urlOf(file), line), children };
  });
  return `${JSON.stringify({
    nodes: [...written, end],
    startTime: 0,
    endTime: Math.round(elapsed),
    samples: [...samples.map(({ node }) => node.id), end.id],
    timeDeltas: [0, ...durations],
  })}\n`;
}

/** Lines and columns count from 0, and -1 is none. */
function callFrameOf(functionName: string, url: string, line: number): object {
  return {
    functionName,
    scriptId: "0",
    url,
    lineNumber: line - 1,
    columnNumber: line > 0 ? 0 : -1,
  };
}
