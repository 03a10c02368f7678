import { isRecord } from "../evaluation/merge.ts";
import { formatCount } from "../format.ts";
import type { Reading } from "../readers/input.ts";
import { type Figure, isNumericColumn, type TextTable } from "../studies/presentation.ts";
import { html, type Markup } from "./markup.ts";
import { readingFacts } from "./reading.ts";

const MAX_ROWS = 200;
const MAX_NOTES = 10;
const MAX_TEXT_LENGTH = 600;

function clip(text: string): string {
  return text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text;
}

export function figuresSection(figures: readonly Figure[]): Markup {
  const cards = figures.map(
    ({ label, value, note }) =>
      html`<div><dt>${label}</dt><dd>${value}${note && html`<small>${note}</small>`}</dd></div>`,
  );
  return html`<dl class="figures${figures.length % 4 === 0 && " four"}">${cards}</dl>`;
}

export function tableSection({ title, header, rows }: TextTable): Markup {
  if (rows.length === 0) return html``;
  const align = header.map((_, i) => {
    if (isNumericColumn(rows, i)) return html` class="number"`;
    return rows.every((cells) => (cells[i] ?? "").length <= 14) && html` class="short"`;
  });
  const head = header.map((name, i) => html`<th scope="col"${align[i]}>${name}</th>`);
  const body = rows
    .slice(0, MAX_ROWS)
    .map((cells) => html`<tr>${cells.map((cell, i) => html`<td${align[i]}>${clip(cell)}</td>`)}</tr>`);
  const cut =
    rows.length > MAX_ROWS && html`<p class="aside">And ${formatCount(rows.length - MAX_ROWS, "more row")}.</p>`;
  return html`<div class="table"><h3>${title}</h3><div class="scroll" tabindex="0" role="region" aria-label="${title}">
<table${header.length > 7 && html` class="dense"`}><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>${cut}</div>`;
}

export function listSection(title: string, items: readonly string[]): Markup {
  return items.length === 0 ? html`` : html`<h2>${title}</h2>${list(items)}`;
}

export function filesSection(readings: Record<string, Reading>): Markup {
  const files = Object.entries(readings).map(
    ([role, reading]) =>
      html`<div class="file"><h3>${role.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}</h3>${readingSection(reading)}</div>`,
  );
  return files.length === 0 ? html`` : html`<h2>How each file was read</h2>${files}`;
}

export function readingSection(reading: Reading): Markup {
  const more = reading.notes.length - MAX_NOTES;
  const notes =
    more > 1
      ? [...reading.notes.slice(0, MAX_NOTES), `And ${more} more; \`wattworth inspect\` lists them all.`]
      : reading.notes;
  const facts = readingFacts(reading).map(([label, value]) => html`<dt>${label}</dt><dd>${clip(value)}</dd>`);
  return html`<dl class="facts">${facts}</dl>${list(notes)}`;
}

export function optionsSection(options: object): Markup {
  const table = tableSection({ title: "Options", header: ["Option", "Value"], rows: flatten(options, "") });
  return html`<details><summary>Every option, with its defaults</summary>${table}</details>`;
}

/** What a batch's scenarios set, so that a forwarded report says what it compares. */
export function scenariosTable(scenarios: readonly { id: string; options: object }[]): TextTable {
  const rows = scenarios.map(({ id, options }) => {
    const settings = flatten(options, "").map(([path, value]) => `${path}: ${value}`);
    return [id, settings.join("; ") || "All defaults"];
  });
  return { title: "Options by scenario", header: ["Scenario", "Options that were set"], rows };
}

function flatten(value: unknown, path: string): string[][] {
  if (!isRecord(value)) return value === undefined ? [] : [[path, spacedJson(value)]];
  return Object.entries(value).flatMap(([key, child]) => flatten(child, path ? `${path}.${key}` : key));
}

/** With a space after each comma between values, where a long list may wrap, and none added inside a text. */
function spacedJson(value: unknown): string {
  return JSON.stringify(value, null, 1).replace(/,\n */g, ", ").replace(/\n */g, "");
}

function list(items: readonly string[]): Markup {
  return items.length === 0
    ? html``
    : html`<ul>${items.slice(0, MAX_ROWS).map((item) => html`<li>${clip(item)}</li>`)}</ul>`;
}
