import { WARNINGS } from "../../support/warnings.ts";

const INTRODUCTION = `# Warnings

<!-- Generated from support/warnings.ts by \`npm run generate\`. -->

A warning has a \`message\`, often a \`remedy\`, and a \`code\`. The wording may change in any release. A code keeps its meaning,
so match that. New codes may be added.

| Where | The code is in |
| --- | --- |
| The library's \`warning\` event, and \`onWarning\` of \`deploy\` | \`code\` |
| \`warnings\` of an app, of a scenario's result and of \`akira check --format json\` | Each entry's \`code\` |
| A [report](running.md#the-report) | \`warningCodes\`, in the order of \`warnings\` |
| A [scenario](testing.md) | \`expect-no-warning: { code: quota-exceeded }\` |

Remarks that only the command line prints, such as that no browser could be opened, have no code.
`;

export function warningList(): string {
  const sections = Object.entries(WARNINGS).map(([subject, meanings]) => {
    const rows = Object.entries(meanings).map(
      ([code, meaning]) => `| \`${code}\` | ${meaning} |\n`,
    );
    return `## ${subject}\n\n| Code | Meaning |\n| --- | --- |\n${rows.join("")}`;
  });
  return [INTRODUCTION, ...sections].join("\n");
}
