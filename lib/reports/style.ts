/** The report's style sheet. The portal shows reports in its own page, and shares it. */
export const REPORT_STYLE = `
:root { --ink: #1b2430; --muted: #556070; --line: #d9dee5; --wash: #f3f6f9; --accent: #005f96; --alert: #a3310a; }
* { box-sizing: border-box; }
body { margin: 0; color: var(--ink); background: #fff; font: 16px/1.5 system-ui, "Segoe UI", Roboto, sans-serif; }
body > .report { max-width: 784px; margin: 0 auto; padding: 32px clamp(14px, 4vw, 32px); }
.report { overflow-wrap: break-word; }
.report .kicker { margin: 0; color: var(--accent); font-size: 14px; font-weight: 600; }
.report h1 { margin: 2px 0 16px; font-size: 26px; line-height: 1.25; }
.report h2 { margin: 36px 0 10px; padding-bottom: 4px; border-bottom: 1px solid var(--line); font-size: 19px; }
.report h3 { margin: 0 0 6px; font-size: 16px; }
.report .verdict { margin: 0; padding: 14px 18px; border-left: 5px solid var(--accent); background: var(--wash);
  font-size: 18px; }
.report .alert { margin: 10px 0 0; color: var(--alert); font-size: 14px; }
.report .figures { display: flex; flex-wrap: wrap; gap: 10px; margin: 18px 0 0; }
.report .figures div { flex: 1 1 max(30%, 150px); min-width: 0; padding: 10px 14px; border: 1px solid var(--line); border-radius: 6px; }
.report .figures.four div { flex-basis: 150px; }
.report .figures dt, .report .figures small { display: block; color: var(--muted); font-size: 13px; font-weight: 400; }
.report .figures dd { margin: 0; font-size: 21px; font-weight: 650; line-height: 1.35; }
.report figure, .report .table { margin: 28px 0 0; }
.report figure > svg { display: block; width: 100%; height: auto; overflow: visible; }
.report figure > svg.narrow { display: none; }
.report figcaption, .report footer, .report .aside { color: var(--muted); font-size: 13px; }
.report .legend { display: flex; flex-wrap: wrap; gap: 0 16px; margin: 0 0 4px; padding: 0; list-style: none;
  font-size: 13px; }
.report .legend svg { margin-right: 5px; vertical-align: -1px; }
.report .scroll { overflow-x: auto; }
.report table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
.report th, .report td { padding: 4px 8px; border-bottom: 1px solid var(--line); text-align: left; }
.report th { color: var(--muted); font-size: 13px; font-weight: 600; vertical-align: bottom; }
.report .dense th, .report .dense td { padding: 4px 5px; font-size: 12px; }
.report .number { text-align: right; }
.report td.number, .report td.short { white-space: nowrap; }
.report ul:not(.legend) { margin: 0; padding-left: 20px; font-size: 14px; }
.report .facts { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 0 16px; margin: 0 0 6px;
  font-size: 14px; }
.report .facts dt { color: var(--muted); }
.report .facts dd { margin: 0; }
.report .file h3::first-letter { text-transform: uppercase; }
.report .file, .report details { margin-top: 16px; }
.report summary { cursor: pointer; color: var(--accent); }
.report footer { margin-top: 36px; }
@media screen and (max-width: 560px) {
  .report figure > svg.wide { display: none; }
  .report figure > svg.narrow { display: block; }
  .report .verdict { font-size: 16px; }
  .report .figures dd { font-size: 18px; }
}
@page { margin: 16mm; }
@media print {
  body { print-color-adjust: exact; }
  body > .report { max-width: none; padding: 0; }
  .report figure, .report .table, .report tr, .report .figures div, .report .file { break-inside: avoid; }
  .report h2, .report h3 { break-after: avoid; }
  .report .scroll { overflow: visible; }
  .report table, .report th { font-size: 11px; }
  .report th, .report td { padding: 3px 4px; }
  .report details:not([open]) { display: none; }
}
`;
