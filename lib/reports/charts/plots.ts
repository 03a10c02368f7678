import * as Plot from "@observablehq/plot";
import { sum } from "../../numbers.ts";
import type { Chart } from "../../studies/presentation.ts";
import {
  bandScale,
  brief,
  CHARACTER_PX,
  longest,
  positions,
  ruleMarks,
  tickText,
  xScale,
  yScale,
  zeroLine,
} from "./axes.ts";
import { ALERT, INK, LOADING_CLASSES, pen, UNRATED } from "./palette.ts";

type ChartOf<Type extends Chart["type"]> = Extract<Chart, { type: Type }>;

/** What Plot needs to draw a chart at a width. */
export function plotOptions(chart: Chart, widthPx: number): Plot.PlotOptions {
  switch (chart.type) {
    case "lines":
      return lines(chart, widthPx);
    case "bars":
      return bars(chart, widthPx);
    case "histogram":
      return histogram(chart, widthPx);
    case "scatter":
      return scatter(chart, widthPx);
    case "boxes":
      return boxes(chart, widthPx);
    case "heatmap":
      return heatmap(chart, widthPx);
    case "network":
      return network(chart, widthPx);
  }
}

export function loadingClass(loadingShare: number | null): typeof UNRATED {
  return (loadingShare !== null && LOADING_CLASSES.find((one) => loadingShare <= one.upToShare)) || UNRATED;
}

function lines(chart: ChartOf<"lines">, widthPx: number): Plot.PlotOptions {
  const x = positions(chart.x, chart.xValues);
  const marks = chart.series.flatMap(({ values }, i) => {
    const { colour, dash, symbol } = pen(i);
    const curve = chart.stepped ? "step-after" : "linear";
    const line = Plot.line(x, { x, y: values, curve, stroke: colour, strokeDasharray: dash, strokeWidth: 1.7 });
    return x.length <= 16 && !chart.stepped ? [line, Plot.dot(x, { x, y: values, fill: colour, symbol })] : [line];
  });
  const all = chart.series.flatMap(({ values }) => values);
  const crossesZero =
    all.some((value) => value !== null && value < 0) && all.some((value) => value !== null && value > 0);
  return {
    // Series over time often stand one above the other.
    ...(chart.x.timeZone && { height: 200, marginBottom: 32 }),
    x: xScale(chart.x, widthPx),
    y: yScale(chart.y),
    marks: [crossesZero ? zeroLine("y") : null, ...marks, ...ruleMarks(chart.rules)],
  };
}

/** Upright while the names fit beneath the bars, tilted if need be, and lying otherwise. */
function bars(chart: ChartOf<"bars">, widthPx: number): Plot.PlotOptions {
  const { categories, series } = chart;
  const grouped = !chart.stacked && series.length > 1;
  const data = series.flatMap(({ values }, i) =>
    values.flatMap((value, category) => (value === null ? [] : [{ category, i, value, colour: pen(i).colour }])),
  );
  const totals = categories.map((_, k) => sum(series.map(({ values }) => values[k] ?? 0)));
  const heights = chart.stacked ? totals : data.map(({ value }) => value);
  const fill = { value: "colour", scale: null } as const;
  const within = { axis: null, type: "band", padding: 0.05, domain: series.map((_, i) => i) } as const;
  const namePx = longest(categories) * CHARACTER_PX;
  const slotPx = (widthPx - 86) / categories.length;
  const tilted = namePx + 4 > slotPx;
  if (!tilted || (longest(categories) <= 8 && slotPx >= 16)) {
    const marginBottom = (chart.x ? 40 : 24) + (tilted ? 0.7 * namePx : 0);
    const names = { ...(chart.x && xScale(chart.x, widthPx)), ...bandScale(categories, 60), ticks: undefined };
    const scale = {
      ...names,
      label: chart.x?.label ?? null,
      labelOffset: marginBottom - 6,
      padding: 0.25,
      tickRotate: tilted ? -45 : 0,
    };
    const position = grouped ? { fx: "category", x: "i" } : { x: "category" };
    return {
      marginBottom,
      ...(grouped ? { fx: { ...scale, axis: "bottom" }, x: within } : { x: scale }),
      y: yScale(chart.y, heights),
      marks: [Plot.barY(data, { ...position, y: "value", fill }), zeroLine("y")],
    };
  }
  const { scale, marginLeft } = namesOnTheLeft(categories, widthPx);
  const position = grouped ? { fy: "category", y: "i" } : { y: "category" };
  return {
    height: 60 + categories.length * (grouped ? 10 + 9 * series.length : 24),
    marginLeft,
    marginTop: 8,
    ...(grouped ? { fy: { ...scale, axis: "left" }, y: within } : { y: scale }),
    x: { ...xScale(chart.y, widthPx - marginLeft), grid: true, nice: true },
    marks: [Plot.barX(data, { ...position, x: "value", fill }), zeroLine("x")],
  };
}

function namesOnTheLeft(names: readonly string[], widthPx: number): { scale: Plot.ScaleOptions; marginLeft: number } {
  const length = Math.min(longest(names), Math.floor((0.42 * widthPx) / CHARACTER_PX));
  return { scale: { ...bandScale(names, length), padding: 0.25 }, marginLeft: 14 + length * CHARACTER_PX };
}

function histogram({ x, y, edges, counts, rules }: ChartOf<"histogram">, widthPx: number): Plot.PlotOptions {
  // All values equal: a bin without width would not show.
  const spread = edges[edges.length - 1] - edges[0] > 1e-6 ? 0 : Math.max(0.5, Math.abs(edges[0]) / 100);
  const [x1, x2] = [edges.slice(0, -1).map((edge) => edge - spread), edges.slice(1).map((edge) => edge + spread)];
  return {
    x: xScale(x, widthPx),
    y: yScale(y, counts),
    marks: [Plot.rectY(counts, { x1, x2, y: counts, fill: pen(0).colour, insetLeft: 1 }), ...ruleMarks(rules)],
  };
}

function scatter(chart: ChartOf<"scatter">, widthPx: number): Plot.PlotOptions {
  const marks = chart.series.map(({ x, y }, i) => {
    const { colour, symbol } = pen(i);
    return Plot.dot(x, { x, y, fill: colour, symbol, r: x.length > 100 ? 2.2 : 4, fillOpacity: 0.75 });
  });
  const x = { ...xScale(chart.x, widthPx), nice: true, tickFormat: tickText };
  return { height: 340, inset: 6, x, y: yScale(chart.y), marks };
}

function boxes(chart: ChartOf<"boxes">, widthPx: number): Plot.PlotOptions {
  const names = chart.boxes.map((box) => box.name);
  const { scale, marginLeft } = namesOnTheLeft(names, widthPx);
  const y = names.map((_, i) => i);
  const marginTop = chart.rules?.length ? 26 : 8;
  return {
    height: 52 + marginTop + 30 * names.length,
    marginLeft,
    marginTop,
    x: { ...xScale(chart.x, widthPx - marginLeft), grid: true, nice: true },
    y: scale,
    marks: [
      Plot.ruleY(chart.boxes, { y, x1: "min", x2: "max", stroke: INK }),
      Plot.barX(chart.boxes, { y, x1: "q1", x2: "q3", fill: pen(4).colour }),
      Plot.tickX(chart.boxes, { y, x: "median", stroke: INK, strokeWidth: 2.5 }),
      ...ruleMarks(chart.rules),
    ],
  };
}

function heatmap(chart: ChartOf<"heatmap">, widthPx: number): Plot.PlotOptions {
  const cells = chart.values.flatMap((row, y) => row.flatMap((value, x) => (value === null ? [] : [{ x, y, value }])));
  const [least, most] = [Math.min, Math.max].map((pick) => pick(...cells.map((cell) => cell.value)));
  const depth = ({ value }: { value: number }): number => (most > least ? (value - least) / (most - least) : 0.5);
  const { scale, marginLeft } = namesOnTheLeft(chart.rows, widthPx);
  const tilted = (longest(chart.columns) * CHARACTER_PX + 4) * chart.columns.length > widthPx - marginLeft - 20;
  const marginBottom = tilted ? 36 + longest(chart.columns) * CHARACTER_PX * 0.7 : 46;
  const columns = { ...bandScale(chart.columns, 24), tickRotate: tilted ? -45 : 0, labelOffset: marginBottom - 6 };
  return {
    height: 30 + marginBottom + 36 * chart.rows.length,
    marginLeft,
    marginBottom,
    x: { ...columns, label: chart.x.label, padding: 0.05 },
    y: { ...scale, label: chart.y.label, labelAnchor: "top", reverse: true, padding: 0.05 },
    color: { scheme: "blues", domain: [-0.15, 1.05] },
    marks: [
      Plot.cell(cells, { x: "x", y: "y", fill: depth }),
      Plot.text(cells, {
        x: "x",
        y: "y",
        text: ({ value }) => brief(value),
        fill: { value: (cell) => (depth(cell) > 0.6 ? "white" : INK), scale: null },
      }),
    ],
  };
}

function network({ nodes, edges }: ChartOf<"network">, widthPx: number): Plot.PlotOptions {
  const links = [UNRATED, ...LOADING_CLASSES].map((style) =>
    Plot.link(
      edges.filter((edge) => loadingClass(edge.loadingShare) === style),
      {
        x1: ({ from }) => nodes[from].x,
        y1: ({ from }) => nodes[from].y,
        x2: ({ to }) => nodes[to].x,
        y2: ({ to }) => nodes[to].y,
        stroke: style.colour,
        strokeWidth: style.width,
      },
    ),
  );
  const marked = (mark: string): typeof nodes => nodes.filter((node) => node.mark === mark);
  const at = { x: "x", y: "y" };
  const labels = nodes.filter((node) => node.label);
  return {
    height: Math.min(nodes.length > 40 ? 440 : 320, widthPx),
    margin: 24,
    marginLeft: 48,
    marginRight: 48,
    marginBottom: 16,
    axis: null,
    marks: [
      ...links,
      nodes.length <= 300 ? Plot.dot(nodes, { ...at, r: 2, fill: INK }) : null,
      Plot.dot(marked("source"), { ...at, r: 7, symbol: "square", fill: INK }),
      Plot.dot(marked("site"), { ...at, r: 7, symbol: "diamond", fill: ALERT, stroke: "white" }),
      Plot.text(labels, { ...at, text: "label", dy: -16, fill: INK, stroke: "white", strokeWidth: 4 }),
    ],
  };
}
