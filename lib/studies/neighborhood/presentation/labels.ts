import { formatAmount, formatEur, formatPercent } from "../../../format.ts";
import type { Perspective } from "../options.ts";
import type { Anomaly, Components, Outcome } from "../result.ts";

type Component = keyof Components;

export const PERSPECTIVE_NAMES: Record<Perspective, string> = {
  prosumer: "Residents",
  dso: "Grid operator",
  combined: "Both together",
};

export const COMPONENT_NAMES: Record<Component, string> = {
  electricitySavedEur: "Lower electricity bill",
  storageInvestmentEur: "Battery investment",
  storageOmEur: "Battery upkeep",
  storageLossesEur: "Battery losses",
  curtailmentEur: "Compensation for curtailed PV",
  reinforcementEur: "Reinforcement",
};

export const ANOMALY_TEXTS: Record<Anomaly, string> = {
  noDemand: "The neighborhood has no demand.",
  congestedToday: "Today's demand (the conventional part, or all if it is not split) overloads the transformer.",
};

export function nameOf({ perspective }: Outcome): string {
  return PERSPECTIVE_NAMES[perspective];
}

/** The terms that are not zero everywhere. */
export function componentsIn(outcomes: readonly Outcome[]): Component[] {
  const all = Object.keys(COMPONENT_NAMES) as Component[];
  return all.filter((component) => outcomes.some(({ components }) => components[component] !== 0));
}

/** A median of zero means that in most neighborhoods not even a free battery pays. */
export function medianBreakEvenText(eurPerKwh: number | null): string {
  return eurPerKwh ? `${formatEur(eurPerKwh)} per kWh` : "none";
}

/** With a decimal where a whole number would hide the size. */
export function size(value: number, unit: string): string {
  return formatAmount(value, unit, value > 0 && value < 10 ? 1 : 0);
}

export function curtailed({ curtailedShare }: Outcome): string {
  return curtailedShare && curtailedShare < 5e-5 ? "under 0.01%" : formatPercent(curtailedShare, 2);
}
