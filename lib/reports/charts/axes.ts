import * as Plot from "@observablehq/plot";
import { formatNumber } from "../../format.ts";
import { Zone } from "../../series/zone.ts";
import type { Axis, Rule } from "../../studies/presentation.ts";
import { INK, MUTED } from "./palette.ts";

/** A character's width at the charts' font size, for fitting labels without a browser to measure them. */
export const CHARACTER_PX = 7.2;

/** From the middle, because names in a series tend to differ at their end. */
function shorten(text: string, maxLength: number): string {
  const half = Math.floor((maxLength - 1) / 2);
  return text.length > maxLength ? `${text.slice(0, half)}…${text.slice(-half)}` : text;
}

/** Three significant digits, or a whole number. */
export function brief(value: number): string {
  return Math.abs(value) >= 100 ? formatNumber(value) : String(Number(value.toPrecision(3)));
}

export function xScale(axis: Axis, widthPx: number): Plot.ScaleOptions {
  const base = { label: axis.label, labelAnchor: "center", labelArrow: "none", labelOffset: 38 } as const;
  const ticks = Math.floor(widthPx / 85);
  return axis.timeZone ? { ...base, label: null, type: "utc", ticks } : { ...base, ticks };
}

/** With `values` that are small counts, it shows no fractions. */
export function yScale(axis: Axis, values: readonly number[] = []): Plot.ScaleOptions {
  const counts = values.length > 0 && values.every((value) => Number.isInteger(value) && value >= 0 && value < 6);
  const ticks = counts ? Math.max(1, ...values) : 6;
  return { label: axis.label, labelArrow: "none", grid: true, nice: true, ticks, tickFormat: tickText };
}

/** Short enough for the margin. */
export function tickText(value: number): string {
  const [divisor, suffix] = Math.abs(value) >= 1e6 ? [1e6, " M"] : [1, ""];
  return (value / divisor).toLocaleString("en-US", { maximumSignificantDigits: 6 }).replace("-", "−") + suffix;
}

/** Plot knows only UTC and the machine's zone, so instants are drawn as the readings of the axis's own clock. */
export function positions(axis: Axis, values: readonly number[]): number[] {
  const zone = axis.timeZone === undefined ? undefined : Zone.named(axis.timeZone);
  return values.map((value) => zone?.wallMs(value) ?? value);
}

/** A band axis over positions, not names, so that equal or shortened names stay apart. */
export function bandScale(names: readonly string[], maxLength: number): Plot.ScaleOptions {
  return {
    type: "band",
    domain: names.map((_, i) => i),
    tickFormat: (i: number) => shorten(names[i], maxLength),
    tickSize: 0,
    label: null,
  };
}

export function longest(names: readonly string[]): number {
  return names.reduce((length, name) => Math.max(length, name.length), 1);
}

export function zeroLine(axis: "x" | "y"): Plot.Markish {
  return (axis === "x" ? Plot.ruleX : Plot.ruleY)([0], { stroke: MUTED });
}

export function ruleMarks(rules: readonly Rule[] = []): Plot.Markish[] {
  const line = { stroke: INK, strokeDasharray: "4 3" };
  const text = { fill: INK, stroke: "white", strokeWidth: 4 };
  return rules.flatMap(({ axis, value, label }, i) =>
    axis === "y"
      ? [
          Plot.ruleY([value], line),
          Plot.text([value], { ...text, y: Number, text: () => label, frameAnchor: "middle", dy: -8 }),
        ]
      : [
          Plot.ruleX([value], line),
          Plot.text([value], {
            ...text,
            x: Number,
            text: () => label,
            frameAnchor: "top",
            textAnchor: "end",
            dx: -5,
            dy: 14 * (i % 3),
          }),
        ],
  );
}
