import { Markup } from "./markup.ts";

export const STYLE = new Markup(`
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1b2029; --soft: #5a6473;
  --line: #dfe3e9; --high: #b3261e; --medium: #8a5a00; --low: #1d6f42; }
@media (prefers-color-scheme: dark) {
  :root { --page: #12151a; --card: #1b1f27; --ink: #e7eaf0; --soft: #9da7b6; --line: #2f3642;
    --high: #ff8f87; --medium: #e8b552; --low: #6fd19a; }
}
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 2.5rem 1.25rem; max-width: 68rem; background: var(--page);
  color: var(--ink); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.75rem; }
h2 { margin: 0; font-size: 1.15rem; }
h3 { margin: 1.25rem 0 .25rem; font-size: .75rem; letter-spacing: .06em; text-transform: uppercase; color: var(--soft); }
p { margin: .25rem 0; }
a { color: inherit; text-decoration-color: var(--line); text-underline-offset: 3px; }
code { font: .87em ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; }
small, .soft { color: var(--soft); font-weight: 400; }
small { display: block; font-size: .87em; }
section, .tile { background: var(--card); border: 1px solid var(--line); border-radius: 10px; padding: 1.1rem 1.35rem; }
section { margin-top: 1rem; }
.app { content-visibility: auto; contain-intrinsic-size: auto 26rem; }
.app > header { display: flex; gap: 1rem; justify-content: space-between; align-items: start; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(8rem, 1fr)); gap: 1rem; margin-top: 1.25rem; }
.tile b { display: block; font-size: 1.75rem; line-height: 1.2; }
.tile span { color: var(--soft); }
.high { color: var(--high); } .medium { color: var(--medium); } .low { color: var(--low); }
.badge { padding: .1rem .6rem; border-radius: 1rem; font-size: .8rem; font-weight: 600; white-space: nowrap;
  background: color-mix(in srgb, currentColor 13%, transparent); }
.excused, .excused .badge { color: var(--soft); }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .45rem .75rem .45rem 0; text-align: left; vertical-align: baseline; font-weight: 400; }
tbody tr { border-top: 1px solid var(--line); }
.narrow { width: 6rem; white-space: nowrap; }
.name { width: 34%; }
.rule { text-align: right; padding-right: 0; width: 11rem; }
.scroll { overflow-x: auto; }
.matrix th, .matrix td { white-space: nowrap; }
.matrix thead th { vertical-align: bottom; }
.matrix .cell { padding: .45rem .3rem; text-align: center; }
.matrix thead code { writing-mode: vertical-rl; rotate: 180deg; }
.matrix tbody tr:hover { background: var(--page); }
.unused { color: var(--medium); font-weight: 600; } .missing { color: var(--high); font-weight: 700; }
.legend { white-space: pre-wrap; }
dl { display: grid; grid-template-columns: minmax(6rem, max-content) 1fr; gap: .3rem .75rem; margin: .5rem 0 0; }
dt { color: var(--soft); } dd { margin: 0; }
@media (max-width: 40rem) {
  .app tr { display: flex; flex-wrap: wrap; } .app td { width: auto; padding-block: .2rem; } .app .wide { width: 100%; }
}
@media print { body { background: none; padding: 0; } .app { break-inside: avoid; content-visibility: visible; } }
`);
