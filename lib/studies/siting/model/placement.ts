import { InputError, type Warn } from "../../../errors.ts";
import { supplyBuses } from "../../../grid/topology.ts";
import { describeMoment, momentOf } from "../inputs/days.ts";
import type { Setting } from "../inputs/setting.ts";
import type { Options } from "../options.ts";
import { outletKva } from "./grid.ts";
import { type Hosting, HostingCapacity, type UnratedLoad } from "./hosting.ts";
import { peakKva, unitKwOf } from "./scale.ts";

/** Without any limit in reach, a bus hosts this many times the network's peak or base power. */
const OPEN_END_FACTOR = 100;

export interface Placement {
  /** By bus: the PV to plan for. */
  kwp: Float64Array;
  /** Null when the days have no sun. */
  hosting: (Hosting & { method: "proportional" | "optimal"; unrated?: UnratedLoad }) | null;
}

/** Works out the hosting capacity, and from it or from the PV table how much PV stands where. */
export async function placePv(setting: Setting, pv: Options["pv"], warn: Warn, deadlineMs: number): Promise<Placement> {
  const { grid, pvTable, pvKwPerKwp } = setting;
  const installed = Float64Array.from(grid.flow.network.buses, (_, bus) => pvTable?.rows.get(bus)?.kwp ?? 0);
  const wantsPv = pvTable?.hasSizes || pv.hostingShare !== undefined;
  if (!wantsPv)
    warn("The plan is for a network without PV. Give a pv table with a kwp column, or set pv.hostingShare.");
  if (!pvKwPerKwp.some((output) => output > 0.01)) {
    if (!wantsPv) return { kwp: installed, hosting: null };
    throw new InputError(
      "The days have no sun for the PV. Give irradiance in W/m², in a column ghi_w_m2 or poa_w_m2.",
      "inputs.days",
    );
  }
  const hosting = await hostingOf(setting, pv, installed, deadlineMs);
  const { hostingShare } = pv;
  return { kwp: hostingShare === undefined ? installed : hosting.kwp.map((kwp) => kwp * hostingShare), hosting };
}

async function hostingOf(
  setting: Setting,
  pv: Options["pv"],
  installed: Float64Array,
  deadlineMs: number,
): Promise<NonNullable<Placement["hosting"]>> {
  const { grid, days, demand, pvTable, pvKwPerKwp } = setting;
  const capacity = new HostingCapacity(grid, demand, pvKwPerKwp, (step) => describeMoment(momentOf(days, step)));
  const scales =
    pv.hostingMethod === "auto" ? pvTable?.hasSizes && !pvTable.hasMaxima : pv.hostingMethod === "proportional";
  const maxKwp = maximaKwp(setting, pv, !scales);
  if (!scales) {
    const weights = maxKwp.map((_, bus) => pvTable?.rows.get(bus)?.capacityFactor ?? 1);
    const placed = await capacity.optimal({ maxKwp, weights }, unitKwOf(demand), deadlineMs);
    return { method: "optimal", ...placed, unrated: capacity.unratedLoad(placed.kwp) };
  }
  if (!pvTable?.hasSizes) {
    throw new InputError(
      'There is no PV to scale. Give a pv table with a kwp column, or choose "optimal".',
      "options.pv.hostingMethod",
    );
  }
  const mostFactor = installed.reduce(
    (most, kwp, bus) => (kwp > 0 ? Math.min(most, maxKwp[bus] / kwp) : most),
    Infinity,
  );
  const scaled = capacity.proportional(installed, mostFactor);
  return { method: "proportional", ...scaled, unrated: capacity.unratedLoad(scaled.kwp) };
}

/** Equation D.1e. PV may go to the buses of the PV table, or without one to every bus with demand. */
function maximaKwp({ grid, demand, pvTable, pvKwPerKwp }: Setting, pv: Options["pv"], placing: boolean): Float64Array {
  const peak = peakKva(demand);
  const openEndKw = OPEN_END_FACTOR * Math.max(peak, grid.flow.network.baseKva);
  const bestOutput = Math.max(...pvKwPerKwp);
  const supply = supplyBuses(grid.flow.network);
  // Only the substation's limit bears on PV at the supply. Without one, it grows only in proportion to other PV.
  const scalesWithOthers = !placing && [...(pvTable?.rows ?? [])].some(([bus, { kwp }]) => kwp > 0 && !supply.has(bus));
  const growsAtSupply = scalesWithOthers || grid.substationKva < Infinity;
  return outletKva(grid).map((outlet, bus) => {
    const row = pvTable?.rows.get(bus);
    const mayHost = pvTable ? row : !supply.has(bus) && demand.some(({ kw }) => kw[bus] < 0);
    if (!mayHost) return 0;
    // Just out of the network's reach, so that it only keeps the first linear program bounded.
    const beyondReachKwp = (2 * Math.min(outlet + peak, openEndKw)) / bestOutput;
    const unlimitedKwp = supply.has(bus) && !growsAtSupply ? (row?.kwp ?? 0) : Infinity;
    return Math.min(row?.maxKwp ?? pv.maxKwpPerBus ?? unlimitedKwp, beyondReachKwp);
  });
}
