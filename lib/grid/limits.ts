import { z } from "zod";
import { InputError, quote } from "../errors.ts";
import type { Network } from "./network.ts";
import type { GridState } from "./state.ts";

/** A value counts as a violation when it is past its limit by more than this share of the limit. */
export const VIOLATION_TOLERANCE = 1e-3;
/** The range of EN 50160. */
const STATUTORY = { minVoltagePu: 0.9, maxVoltagePu: 1.1 };

export const limitsSchema = z
  .strictObject({
    minVoltagePu: z.number().min(0.5).max(1.2).optional().describe("Lowest voltage; by default each bus's own limit."),
    maxVoltagePu: z.number().min(0.8).max(1.5).optional().describe("Highest voltage; by default each bus's own limit."),
    lineLoadingShare: z.number().min(0.01).max(3).default(1).describe("Share of its ampacity that a line may carry."),
    transformerLoadingShare: z
      .number()
      .min(0.01)
      .max(3)
      .default(1)
      .describe("Share of its rating that a transformer may carry."),
  })
  .prefault({})
  .describe("What the network must stay within.");
export type LimitOptions = z.infer<typeof limitsSchema>;

/** By bus and by branch. Where nothing is limited, the limit is 0 or Infinity. */
export interface Limits {
  readonly minVoltagePu: Float64Array;
  readonly maxVoltagePu: Float64Array;
  /** On `GridState.loadKva`. */
  readonly maxLoadKva: Float64Array;
}

export interface Violation {
  kind: "undervoltage" | "overvoltage" | "overload";
  /** Of the bus, or for an overload of the branch. */
  index: number;
  /** Per unit for a voltage, kVA for an overload. */
  value: number;
  limit: number;
  /** How far past the limit, as a share of it. */
  excessShare: number;
}

/**
 * A voltage limit comes from `options.limits`, else from the file, else it is the statutory one.
 * Internal buses have none, nor have those whose voltage is held: no plan can change it.
 */
export function resolveLimits(network: Network, options: LimitOptions): Limits {
  const held = new Set([...network.slacks, ...network.generators].flatMap((one) => (one.voltagePu ? one.bus : [])));
  const minVoltagePu = new Float64Array(network.buses.length);
  const maxVoltagePu = new Float64Array(network.buses.length).fill(Infinity);
  network.buses.forEach((bus, i) => {
    if (bus.internal || held.has(i)) return;
    minVoltagePu[i] = options.minVoltagePu ?? bus.minVoltagePu ?? STATUTORY.minVoltagePu;
    maxVoltagePu[i] = options.maxVoltagePu ?? bus.maxVoltagePu ?? STATUTORY.maxVoltagePu;
    if (minVoltagePu[i] < maxVoltagePu[i]) return;
    throw new InputError(
      `Bus ${quote(bus.id)} would have to stay between ${minVoltagePu[i]} and ${maxVoltagePu[i]} pu. ` +
        "Set limits.minVoltagePu below limits.maxVoltagePu.",
      "options.limits",
    );
  });
  const maxLoadKva = Float64Array.from(network.branches, ({ type, ratingKva }) => {
    if (type === "internal" || !ratingKva) return Infinity;
    return ratingKva * (type === "line" ? options.lineLoadingShare : options.transformerLoadingShare);
  });
  return { minVoltagePu, maxVoltagePu, maxLoadKva };
}

/** Everything past its limit by more than `tolerance`. A negative tolerance also finds what is near its limit. */
export function findViolations(state: GridState, limits: Limits, tolerance = VIOLATION_TOLERANCE): Violation[] {
  const found: Violation[] = [];
  const test = (kind: Violation["kind"], index: number, value: number, limit: number): void => {
    const excessShare = (kind === "undervoltage" ? limit - value : value - limit) / limit;
    if (excessShare > tolerance) found.push({ kind, index, value, limit, excessShare });
  };
  for (let bus = 0; bus < limits.minVoltagePu.length; bus++) {
    if (limits.maxVoltagePu[bus] === Infinity) continue;
    const voltagePu = state.voltagePu(bus);
    test("undervoltage", bus, voltagePu, limits.minVoltagePu[bus]);
    test("overvoltage", bus, voltagePu, limits.maxVoltagePu[bus]);
  }
  for (let branch = 0; branch < limits.maxLoadKva.length; branch++) {
    const limit = limits.maxLoadKva[branch];
    if (limit < Infinity) test("overload", branch, state.loadKva(branch), limit);
  }
  return found;
}

/** Such as `line "7"` or `bus "12"`. */
export function elementName({ buses, branches }: Network, { kind, index }: Pick<Violation, "kind" | "index">): string {
  return kind === "overload" ? `${branches[index].type} ${quote(branches[index].id)}` : `bus ${quote(buses[index].id)}`;
}
