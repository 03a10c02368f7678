import { formatClock } from "../../../format.ts";
import type { Injections } from "../../../grid/injections.ts";

export const STEPS = 96;
export const STEP_HOURS = 24 / STEPS;
export const EVERY_STEP: readonly number[] = Array.from({ length: STEPS }, (_, step) => step);

/** The net injection at every bus, for each quarter of an hour from midnight. */
export type Day = readonly Injections[];

export function clockTime(step: number): string {
  return formatClock(step * STEP_HOURS * 60);
}
