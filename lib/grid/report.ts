import type { Network } from "./network.ts";
import { highestKnown } from "./peaks.ts";
import { PowerFlow } from "./power-flow.ts";
import type { GridState } from "./state.ts";

export interface BusReport {
  id: string;
  /** Buses that closed switches join to this one, and that share its voltage. */
  aliases: string[];
  nominalKv: number | null;
  voltagePu: number;
  angleDeg: number;
}

/** Powers are those that enter the branch at each end. */
export interface BranchReport {
  id: string;
  type: "line" | "transformer";
  /** Null at an open end. */
  from: string | null;
  to: string | null;
  fromKw: number;
  fromKvar: number;
  toKw: number;
  toKvar: number;
  lossKw: number;
  /** Null where the bus has no nominal voltage. */
  fromCurrentA: number | null;
  toCurrentA: number | null;
  /** The current at the busier end over the rated current; null without a rating. */
  loadingShare: number | null;
}

export interface PowerFlowReport {
  minVoltagePu: number;
  maxVoltagePu: number;
  maxLoadingShare: number | null;
  lossesKw: number;
  /** Taken from the upstream grid, over all slacks. */
  slackKw: number;
  slackKvar: number;
  iterations: number;
  buses: BusReport[];
  branches: BranchReport[];
}

/** The power flow of a network with the loads and generators of its file. */
export function powerFlowReport(network: Network): PowerFlowReport {
  const state = new PowerFlow(network).solve();
  const buses = network.buses.flatMap((_, bus) => busReport(state, bus));
  const branches = network.branches.flatMap((_, branch) => branchReport(state, branch));
  const { kw, kvar } = state.substationPower();
  return {
    minVoltagePu: buses.reduce((least, bus) => Math.min(least, bus.voltagePu), Infinity),
    maxVoltagePu: buses.reduce((most, bus) => Math.max(most, bus.voltagePu), 0),
    maxLoadingShare: highestKnown(branches.map((branch) => branch.loadingShare)),
    lossesKw: state.lossesKw(),
    slackKw: kw,
    slackKvar: kvar,
    iterations: state.iterations,
    buses,
    branches,
  };
}

function busReport(state: GridState, bus: number): BusReport[] {
  const { id, aliases = [], nominalKv = null, internal } = state.circuit.network.buses[bus];
  if (internal) return [];
  return [{ id, aliases: [...aliases], nominalKv, voltagePu: state.voltagePu(bus), angleDeg: state.angleDeg(bus) }];
}

function branchReport(state: GridState, branch: number): BranchReport[] {
  const { buses, branches } = state.circuit.network;
  const { id, type, from, to } = branches[branch];
  if (type === "internal") return [];
  const [atFrom, atTo] = [state.power(branch, "from"), state.power(branch, "to")];
  return [
    {
      id,
      type,
      from: buses[from].internal ? null : buses[from].id,
      to: buses[to].internal ? null : buses[to].id,
      fromKw: atFrom.kw,
      fromKvar: atFrom.kvar,
      toKw: atTo.kw,
      toKvar: atTo.kvar,
      lossKw: atFrom.kw + atTo.kw,
      fromCurrentA: state.currentA(branch, "from"),
      toCurrentA: state.currentA(branch, "to"),
      loadingShare: state.loadingShare(branch),
    },
  ];
}
