import type { Warn } from "../../../errors.ts";
import { formatAmount } from "../../../format.ts";
import { sum } from "../../../numbers.ts";
import type { Options } from "../options.ts";
import type { Anomaly } from "../result.ts";
import type { Loads } from "./loads.ts";

/** Section 3.2.3 of Burger (2020). */
export function transformerKwOf({ conventionalPeakKw }: Loads, options: Options, warn: Warn): number {
  if (options.transformerKw !== undefined) return options.transformerKw;
  const transformerKw = options.transformerPeakFactor * conventionalPeakKw;
  warn(
    `No transformer rating was given, so ${formatAmount(transformerKw, "kW")} is assumed: ` +
      `${options.transformerPeakFactor} times the peak of conventional demand (all demand, if it is not split). ` +
      "Set transformerKw if you know it.",
  );
  return transformerKw;
}

/** Section 4.1.1. */
export function anomaliesOf({ demandKwh, conventionalPeakKw }: Loads, transformerKw: number): Anomaly[] {
  const found: Anomaly[] = [];
  if (sum(demandKwh) === 0) found.push("noDemand");
  if (conventionalPeakKw > transformerKw) found.push("congestedToday");
  return found;
}
