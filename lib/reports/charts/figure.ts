import * as Plot from "@observablehq/plot";
import type { Chart } from "../../studies/presentation.ts";
import { html, Markup } from "../markup.ts";
import { ALERT, INK, LOADING_CLASSES, pen, SHAPES, UNRATED } from "./palette.ts";
import { loadingClass, plotOptions } from "./plots.ts";

/** A page without scripts cannot redraw, so it holds both drawings and its style sheet shows one. */
const WIDTHS_PX = { wide: 720, narrow: 350 };

/** A chart with its title and legend. `document` is the browser's, or a stand-in on a server. */
export function chartFigure(chart: Chart, document: Document): Markup {
  const drawings = Object.entries(WIDTHS_PX).map(([size, widthPx]) => drawing(chart, size, widthPx, document));
  const caption = [chart.type === "heatmap" && `Cells: ${chart.legend}.`, chart.caption].filter(Boolean).join(" ");
  const keys = legend(chart);
  return html`<figure><h3>${chart.title}</h3>${keys.length > 0 && html`<ul class="legend">${keys}</ul>`}${drawings}${
    caption !== "" && html`<figcaption>${caption}</figcaption>`
  }</figure>`;
}

function drawing(chart: Chart, size: string, width: number, document: Document): Markup {
  const frame = { width, height: 270, marginLeft: 66, marginRight: 20, marginTop: 28, marginBottom: 44 };
  const svg = Plot.plot({ ...frame, ...plotOptions(chart, width), document, className: size });
  // Inline styles would need a laxer content security policy.
  svg.querySelector("style")?.remove();
  for (const element of svg.querySelectorAll("[aria-label]")) element.removeAttribute("aria-label");
  svg.setAttribute("role", "img");
  svg.setAttribute("font-size", "12");
  const compact = svg.outerHTML.replace(/<[^>]*>/g, (tag) => tag.replace(/(\.\d\d)\d+/g, "$1"));
  return html`<svg aria-label="${chart.title}"${new Markup(compact.slice("<svg".length))}`;
}

function legend(chart: Chart): Markup[] {
  if (chart.type === "network") {
    const used = new Set(chart.edges.map((edge) => loadingClass(edge.loadingShare)));
    const classes = [...LOADING_CLASSES, UNRATED].filter((style) => used.has(style));
    const hasSites = chart.nodes.some((node) => node.mark === "site");
    return [
      ...classes.map(({ name, colour, width }) => key(name, stroke(colour, width, "none"))),
      key("Source", shape("square", INK)),
      ...(hasSites ? [key("Storage site", shape("diamond", ALERT))] : []),
    ];
  }
  // The title names a lone series, but not the one part that is left of a stack.
  if (!("series" in chart) || (chart.series.length < 2 && !(chart.type === "bars" && chart.stacked))) return [];
  return chart.series.map(({ name }, i) => {
    const { colour, dash, symbol } = pen(i);
    if (chart.type === "scatter") return key(name, shape(symbol, colour));
    return key(name, chart.type === "lines" ? stroke(colour, 3, dash) : shape("square", colour));
  });
}

function key(name: string, swatch: Markup): Markup {
  return html`<li><svg width="22" height="12" aria-hidden="true">${swatch}</svg>${name}</li>`;
}

function stroke(colour: string, width: number, dash: string): Markup {
  return html`<path d="M0 6h22" stroke="${colour}" stroke-width="${width}" stroke-dasharray="${dash}"/>`;
}

function shape(symbol: keyof typeof SHAPES, colour: string): Markup {
  return html`<path d="${SHAPES[symbol]}" fill="${colour}"/>`;
}
