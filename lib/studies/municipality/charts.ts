import { rounded } from "../../format.ts";
import type { Chart, NamedValues, Rule } from "../presentation.ts";
import { MIX } from "./presentation/labels.ts";
import type { Result } from "./result.ts";

export type Mix = Record<keyof typeof MIX | "demandMwh" | "surplusMwh", number>;

/** One result's charts, each beside the same year without balancing if that differs. */
export function chartsOf(result: Result): Chart[] {
  const { yearShare, netKw, unbalancedKw } = result.netLoadDuration;
  const { unbalanced, demandMwh } = result;
  const unbalancedMix = { ...unbalanced, demandMwh, biogasMwh: 0, storageMwh: 0, gridMwh: unbalanced.importMwh };
  const without = { name: "Without balancing", values: unbalancedKw, mix: unbalancedMix };
  const differs = netKw.some((kw, i) => kw !== unbalancedKw[i]);
  const sides = differs ? [without, { name: "With balancing", values: netKw, mix: result }] : [without];
  const curves = sides.map(({ name, values }) => ({ name, values }));
  return [
    durationChart("Net load duration curve", yearShare, curves, [result.presentGrid.limitKw, result.newGrid.limitKw]),
    mixChart("Production mix", sides),
  ];
}

export function mixChart(title: string, bars: readonly { name: string; mix: Mix }[]): Chart {
  const series = Object.entries({ ...MIX, surplusMwh: "Wind and PV left over" }).map(([field, name]) => ({
    name,
    values: bars.map(({ mix }) => rounded((100 * mix[field as keyof Mix]) / mix.demandMwh, 1)),
  }));
  return {
    type: "bars",
    title,
    caption: "Up to 100%, what meets the demand. Beyond it, wind and PV that are exported or curtailed.",
    y: { label: "Share of the yearly demand (%)" },
    categories: bars.map(({ name }) => name),
    series: series.filter(({ values }) => values.some((value) => value > 0)),
    stacked: true,
  };
}

/** `limitsKw` are those of the present and of a new grid. */
export function durationChart(title: string, yearShare: number[], series: NamedValues[], limitsKw: number[]): Chart {
  const values = series.flatMap((line) => line.values.map((value) => value ?? 0));
  const rules = limitsKw.flatMap((limitKw, i): Rule[] => {
    const label = i === 0 ? "Present grid's limit" : "New grid's limit";
    const isNear = (sign: number): boolean => values.some((kw) => sign * kw > (i === 0 ? 0.5 : 0.8) * limitKw);
    return [1, -1].filter(isNear).map((sign) => ({ axis: "y", value: sign * limitKw, label }));
  });
  return {
    type: "lines",
    title,
    caption: "The year's hours, sorted from the highest export to the highest import. At zero they are in balance.",
    x: { label: "Share of the year (%)" },
    y: { label: "Export (+) or import (−) (kW)" },
    xValues: yearShare.map((share) => rounded(100 * share, 1)),
    series,
    rules,
  };
}
