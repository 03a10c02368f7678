import type { Circuit } from "./circuit.ts";
import { currentIm, currentRe, writeOutflow } from "./equations.ts";
import type { Injections } from "./injections.ts";
import type { Branch } from "./network.ts";
import { isSourceImpedance } from "./topology.ts";

export type End = "from" | "to";

export interface Power {
  kw: number;
  kvar: number;
}

/** A solved power flow. Buses and branches are indices into the network. */
export class GridState {
  readonly circuit: Circuit;
  /** Those that were solved for; not a copy. */
  readonly injections: Injections;
  /** A real and an imaginary part per bus, per unit. */
  readonly voltages: Float64Array;
  readonly iterations: number;

  constructor(circuit: Circuit, injections: Injections, voltages: Float64Array, iterations: number) {
    this.circuit = circuit;
    this.injections = injections;
    this.voltages = voltages;
    this.iterations = iterations;
  }

  voltagePu(bus: number): number {
    return Math.sqrt(this.voltages[2 * bus] ** 2 + this.voltages[2 * bus + 1] ** 2);
  }

  angleDeg(bus: number): number {
    return (Math.atan2(this.voltages[2 * bus + 1], this.voltages[2 * bus]) * 180) / Math.PI;
  }

  /** What enters the branch at that end. */
  power(branch: number, end: End): Power {
    const terminal = this.circuit.terminals[terminalIndex(branch, end)];
    const { baseKva } = this.circuit.network;
    const [re, im] = [this.voltages[2 * terminal.bus], this.voltages[2 * terminal.bus + 1]];
    const [iRe, iIm] = [currentRe(terminal, this.voltages), currentIm(terminal, this.voltages)];
    return { kw: (re * iRe + im * iIm) * baseKva, kvar: (im * iRe - re * iIm) * baseKva };
  }

  currentPu(branch: number, end: End): number {
    const terminal = this.circuit.terminals[terminalIndex(branch, end)];
    return Math.sqrt(currentRe(terminal, this.voltages) ** 2 + currentIm(terminal, this.voltages) ** 2);
  }

  /** Null where the bus has no nominal voltage. */
  currentA(branch: number, end: End): number | null {
    const { baseKva, buses, branches } = this.circuit.network;
    const { nominalKv } = buses[branches[branch][end]];
    return nominalKv ? (this.currentPu(branch, end) * baseKva) / (Math.sqrt(3) * nominalKv) : null;
  }

  busierEnd(branch: number): End {
    return this.currentPu(branch, "from") >= this.currentPu(branch, "to") ? "from" : "to";
  }

  /** The current at the busier end, as apparent power at nominal voltage: what a rating limits. */
  loadKva(branch: number): number {
    return Math.max(this.currentPu(branch, "from"), this.currentPu(branch, "to")) * this.circuit.network.baseKva;
  }

  /** Null without a rating. */
  loadingShare(branch: number): number | null {
    const { ratingKva } = this.circuit.network.branches[branch];
    return ratingKva ? this.loadKva(branch) / ratingKva : null;
  }

  /** In lines and transformers. */
  lossesKw(): number {
    return this.#losses(({ type }) => type !== "internal").kw;
  }

  /** What all slacks together deliver, measured after any source impedance. Export is negative. */
  substationPower(): Power {
    const { network, isSlack } = this.circuit;
    const outflow = new Float64Array(this.voltages.length);
    writeOutflow(this.circuit, this.voltages, outflow);
    const lost = this.#losses((branch) => isSourceImpedance(network, branch));
    const total = { kw: -lost.kw, kvar: -lost.kvar };
    for (let bus = 0; bus < isSlack.length; bus++) {
      if (!isSlack[bus]) continue;
      total.kw += outflow[2 * bus] * network.baseKva - this.injections.kw[bus];
      total.kvar += outflow[2 * bus + 1] * network.baseKva - this.injections.kvar[bus];
    }
    return total;
  }

  #losses(counts: (branch: Branch) => boolean): Power {
    const total = { kw: 0, kvar: 0 };
    this.circuit.network.branches.forEach((branch, index) => {
      if (!counts(branch)) return;
      const [from, to] = [this.power(index, "from"), this.power(index, "to")];
      total.kw += from.kw + to.kw;
      total.kvar += from.kvar + to.kvar;
    });
    return total;
  }
}

export function terminalIndex(branch: number, end: End): number {
  return 2 * branch + (end === "to" ? 1 : 0);
}
