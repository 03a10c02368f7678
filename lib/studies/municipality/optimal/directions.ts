import { clamp } from "../../../numbers.ts";
import { type LinearModel, scaledTerms, type Term } from "../../../solver/linear-model.ts";
import type { System } from "../model/system.ts";
import type { Hour } from "./equipment-model.ts";

/*
 * Left alone, a linear program lowers the export peak by charging and discharging at once, which burns surplus. Ruling
 * that out takes no more than: discharge <= max(0, room under the peak). A schedule that obeys it can have its charge
 * and discharge netted without passing the peak. The two sides of that max are an hour's two directions.
 */

/** Whether the batteries may only charge in an hour, for the hours in which a search has decided it. */
export type Directions = Map<number, boolean>;

/** The most by which an hour's surplus can pass the peak before the batteries act: when all its use is put off. */
export function crowdingKw(system: System, t: number, peakKw: number): number {
  return system.loads.reduce((total, load) => total + load.useKw[t], system.netKw[t] - peakKw);
}

/** The most that the batteries can give in an hour without passing the peak: when all waiting use is made up. */
export function mostDischargeKw({ battery, netKw }: System, hour: Hour, peakKw: number): number {
  return clamp(peakKw - netKw[hour.t] + hour.mostShiftedKw, 0, battery?.dischargeKw ?? 0);
}

/** An hour that cannot be crowded has room, so only a crowded one can lose by the wrong direction. */
export function onlyCharges(system: System, t: number, peakKw: number, directions: Directions): boolean {
  return crowdingKw(system, t, peakKw) > 0 && (directions.get(t) ?? system.netKw[t] > peakKw);
}

/** Gives an hour its direction. `excess` is what the export may pass the peak by. It always adds one row. */
export function addDirection(model: LinearModel, hour: Hour, roomKw: number, excess: number, charges: boolean): void {
  if (hour.discharge === undefined) return;
  if (charges) model.atMost([[hour.discharge, 1]], 0);
  else model.atMost(beyondRoom(hour, hour.discharge, excess), roomKw);
}

/** Leaves the direction of a crowded hour to the solver. Returns the column that is 1 when it only charges. */
export function addChoice(
  model: LinearModel,
  hour: Hour,
  limits: { roomKw: number; crowdingKw: number; dischargeKw: number },
  excess: number,
  integer: boolean,
): number {
  const charges = model.column({ upper: 1, integer });
  if (hour.discharge === undefined) return charges;
  model.atMost(
    [
      [hour.discharge, 1],
      [charges, limits.dischargeKw],
    ],
    limits.dischargeKw,
  );
  model.atMost([...beyondRoom(hour, hour.discharge, excess), [charges, -limits.crowdingKw]], limits.roomKw);
  return charges;
}

function beyondRoom(hour: Hour, discharge: number, excess: number): Term[] {
  return [[discharge, 1], ...scaledTerms(hour.shifted, -1), [excess, -1]];
}
