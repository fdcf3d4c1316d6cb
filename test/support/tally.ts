/** Ends the run with one line of totals. A file that fails to load, or a stray error, is a failure. */
export default class Tally {
  onTestRunEnd(modules, unhandledErrors) {
    const counts = { passed: 0, failed: unhandledErrors.length, skipped: 0, pending: 0 };
    for (const module of modules) {
      const failedBefore = counts.failed;
      for (const test of module.children.allTests()) counts[test.result().state]++;
      if (module.state() === "failed" && counts.failed === failedBefore) counts.failed++;
    }
    const skipped = counts.skipped > 0 ? `${counts.skipped} skipped\n` : "";
    const line = `${skipped}${counts.passed} passed, ${counts.failed + counts.pending} failed`;
    process.once("exit", () => console.log(line));
  }
}
