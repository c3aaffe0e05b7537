import { GRID, INK, MUTED } from '../chart/canvas.js';
import { TONES } from '../tones.js';

const toneRules = Object.entries(TONES).map(
  ([tone, { ink, wash }]) => `.${tone} { --ink: ${ink}; --wash: ${wash}; }`,
);

export const STYLE = `
${toneRules.join('\n')}
* { box-sizing: border-box; }
html { color-scheme: light; scroll-padding-top: 4.5rem; }
body { max-width: 66rem; margin: 0 auto; padding: 1.5rem 1.5rem 3rem; color: ${INK}; background: #fff;
  font: 15px/1.5 system-ui, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1 { margin: 0 0 0.5rem; font-size: 1.45rem; line-height: 1.25; }
h2 { margin: 0; }
h3, summary { margin: 1.4rem 0 0.4rem; font-size: 0.95rem; font-weight: 600; }
section > h2 { margin-top: 2.4rem; padding-bottom: 0.3rem; border-bottom: 2px solid ${INK}; font-size: 1.25rem; }
p, ul { margin: 0.6rem 0; }
ul { padding-left: 1.2rem; }
dl, dd, figure { margin: 0; }
dt, small, .small, figcaption, footer { color: ${MUTED}; font-size: 0.83rem; }
footer { margin-top: 3rem; text-align: center; }
summary, button, label { cursor: pointer; }
:focus-visible { outline: 3px solid #0072b2; outline-offset: 1px; }

.banner { display: flex; gap: 1.1rem; align-items: center; padding: 1.1rem 1.4rem; border-radius: 8px; color: #fff; background: var(--ink); }
.banner > div { min-width: 0; }
.banner svg { flex: none; width: 3.4rem; height: 3.4rem; }
.banner h2 { font-size: 2rem; line-height: 1.15; }
.banner p { margin: 0.15rem 0 0; font-size: 1.1rem; }
.badge { padding: 0.1rem 0.6rem; border: 1px solid; border-radius: 1rem; color: var(--ink); background: var(--wash);
  font-size: 0.83rem; font-weight: 600; white-space: nowrap; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 19rem), 1fr)); gap: 0.9rem; margin: 0.9rem 0; }
.card { padding: 0.8rem 1rem 0.5rem; border: 1px solid #cfd5dd; border-top: 4px solid var(--ink); border-radius: 8px; }
.card h3 { display: flex; gap: 0.6rem; justify-content: space-between; align-items: center; margin: 0; font-size: 1.15rem; overflow-wrap: anywhere; }
.card .badge { color: #fff; background: var(--ink); font-size: 0.95rem; }
.card p { margin: 0.35rem 0; }
.card p:last-child { color: ${MUTED}; font-size: 0.83rem; }
.key { display: grid; grid-template-columns: repeat(3, minmax(0, 7.5rem)); gap: 0.3rem; margin: 0.4rem 0 0.6rem; }
.key dt, .key small { font-size: 0.75rem; }
.key dd { font-size: 1.2rem; font-weight: 600; line-height: 1.2; }
.key small { display: block; font-weight: 400; }
.notice { margin: 0.9rem 0; padding: 0.6rem 1rem; border-left: 4px solid var(--ink); background: var(--wash); }
.notice h3 { margin: 0; color: var(--ink); }
.notice ul { margin: 0.2rem 0; }
.fields { display: flex; flex-wrap: wrap; gap: 0.2rem 2rem; margin: 0 0 0.9rem; line-height: 1.3; overflow-wrap: anywhere; }
.facts { margin-top: 0.6rem; font-size: 0.9rem; }
.facts div { display: grid; grid-template-columns: 11rem minmax(0, 1fr); gap: 0 1rem; padding: 0.3rem 0; border-bottom: 1px solid ${GRID}; }
.facts dt { font-size: inherit; }
nav { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: 0.1rem 1.15rem; padding: 0.55rem 3px; overflow-x: auto;
  border-block: 1px solid ${GRID}; background: #fff; font-size: 0.85rem; white-space: nowrap; }
nav a { color: #005a8e; text-decoration: none; }
nav a:hover { text-decoration: underline; }

.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 22rem), 1fr)); gap: 0 2.5rem; }
.figures svg { display: block; width: 100%; max-width: 34rem; height: auto; }
.gallery > input { width: 1.1rem; height: 1.1rem; margin: 0.9rem 0.45rem 0 0; vertical-align: -0.2rem; }
.pictures { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: 0.9rem; margin-top: 0.7rem; }
.gallery > .pictures:not(:has(figure:nth-child(5))) { grid-template-columns: repeat(auto-fill, minmax(min(100%, 22rem), 1fr)); }
.pictures div { position: relative; }
.pictures img { display: block; width: 100%; height: auto; max-height: 20rem; object-fit: contain; object-position: left; }
.pictures b { color: ${INK}; font-weight: 600; }
.outlines { position: absolute; inset: 0; }
#outlines:not(:checked) ~ * .outlines { visibility: hidden; }

/* A shadow shows at the right edge while there is more to scroll to. */
.scroll { overflow-x: auto; background: linear-gradient(#fff, #fff) right / 1rem 100% no-repeat local,
  linear-gradient(to left, #0003, #0000) right / 0.8rem 100% no-repeat; }
table { width: 100%; border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.35rem 0.6rem; border-bottom: 1px solid ${GRID}; text-align: left; }
thead th { border-bottom-color: ${MUTED}; background: #f4f6f9; font-size: 0.83rem; font-weight: 600; vertical-align: bottom; }
tbody th { min-width: 5.5rem; max-width: 16rem; font-weight: 400; }
.number { text-align: right; }
td.number { white-space: nowrap; }
td small { display: block; font-size: 0.78rem; line-height: 1.2; }
.prose { min-width: 6rem; }
td.prose:last-child { min-width: 16rem; }
td.hash { font: 0.78rem ui-monospace, monospace; }
.gauge { padding-left: 1.5rem; }
.gauge svg { display: block; }
th button { padding: 0.2rem 0; border: 0; color: inherit; background: none; font: inherit; text-align: inherit; white-space: nowrap; }
th button::after { content: ' ↕' / ''; color: ${MUTED}; }
[aria-sort=ascending] button::after { content: ' ↑' / ''; }
[aria-sort=descending] button::after { content: ' ↓' / ''; }
input[type=search], .more { margin-bottom: 0.4rem; padding: 0.3rem 0.7rem; border: 1px solid ${MUTED}; border-radius: 4px; color: ${INK}; background: #fff; font: inherit; }
.later { display: none; }
@media (scripting: none) { .later { display: table-row; } .control { display: none; } }

@media (max-width: 40rem) {
  body { padding: 1rem 0.8rem 2rem; }
  .banner { gap: 0.8rem; padding: 0.9rem; }
  .banner svg { width: 2.6rem; height: 2.6rem; }
  .banner h2 { font-size: 1.5rem; }
  .banner p { font-size: 1rem; }
  .facts div { display: block; }
  .pictures { grid-template-columns: repeat(2, minmax(0, 1fr)); }
  .gauge { display: none; }
  table, thead th, td .badge { font-size: 0.75rem; }
  td small { font-size: 0.68rem; }
  td .badge { padding: 0.1rem 0.3rem; }
  th, td { padding: 0.35rem 0.3rem; }
  tbody th { min-width: 3rem; max-width: 9rem; }
  #images tbody th { min-width: 6.5rem; }
  .prose { min-width: 0; }
  td.prose:last-child { min-width: 12rem; }
  td.number:has(+ .gauge) { white-space: normal; }
  nav { flex-wrap: nowrap; }
}
@media print {
  * { print-color-adjust: exact; }
  nav, input, label, .more { display: none; }
  figure, tr, .card { break-inside: avoid; }
  h2, h3 { break-after: avoid; }
}
`;
