import { BlockMatrix } from "./block-matrix.ts";
import type { Terminal } from "./circuit.ts";
import { currentIm, currentRe, factorJacobian } from "./equations.ts";
import { type End, type GridState, terminalIndex } from "./state.ts";
import { isSourceImpedance } from "./topology.ts";

/** By bus: how much a quantity rises per kW, and per kvar, injected there. */
export interface Coefficients {
  readonly perKw: Float64Array;
  readonly perKvar: Float64Array;
}

/** The linearisation around one solved state. Each row costs one transposed solve, so ask only for those needed. */
export class Sensitivity {
  readonly #state: GridState;
  readonly #jacobian: BlockMatrix;

  constructor(state: GridState) {
    this.#state = state;
    this.#jacobian = new BlockMatrix(state.circuit.pattern);
    factorJacobian(state.circuit, state.voltages, this.#jacobian);
  }

  /** Of `GridState.voltagePu`. */
  voltagePu(bus: number): Coefficients {
    const gradient = this.#zeros();
    gradient[2 * bus + 1] = this.#state.voltagePu(bus);
    return this.#throughNetwork(gradient);
  }

  /** Of `GridState.loadKva`, the current as apparent power at nominal voltage. Zero where no current flows. */
  loadKva(branch: number, end: End = this.#state.busierEnd(branch)): Coefficients {
    const { circuit, voltages } = this.#state;
    const terminal = circuit.terminals[terminalIndex(branch, end)];
    const scale = circuit.network.baseKva / (this.#state.currentPu(branch, end) || Infinity);
    const gradient = this.#zeros();
    this.#addCurrent(gradient, terminal, scale * currentRe(terminal, voltages), scale * currentIm(terminal, voltages));
    return this.#throughNetwork(gradient);
  }

  /** Of `kwWeight * kw + kvarWeight * kvar` of `GridState.power`. */
  power(branch: number, end: End, kwWeight: number, kvarWeight: number): Coefficients {
    const gradient = this.#zeros();
    this.#addPower(gradient, this.#state.circuit.terminals[terminalIndex(branch, end)], kwWeight, kvarWeight);
    return this.#throughNetwork(gradient);
  }

  /** Of `kwWeight * kw + kvarWeight * kvar` of `GridState.substationPower`. */
  substationPower(kwWeight: number, kvarWeight: number): Coefficients {
    const { network, terminals, isSlack } = this.#state.circuit;
    const gradient = this.#zeros();
    terminals.forEach((terminal, i) => {
      const sign = isSlack[terminal.bus] - (isSourceImpedance(network, network.branches[i >> 1]) ? 1 : 0);
      if (sign !== 0) this.#addPower(gradient, terminal, sign * kwWeight, sign * kvarWeight);
    });
    const row = this.#throughNetwork(gradient);
    for (const { bus } of network.slacks) {
      row.perKw[bus] = -kwWeight;
      row.perKvar[bus] = -kvarWeight;
    }
    return row;
  }

  #zeros(): Float64Array {
    return new Float64Array(this.#state.voltages.length);
  }

  /** Adds the gradient of `re * Re(I) + im * Im(I)`. */
  #addCurrent(gradient: Float64Array, t: Terminal, re: number, im: number): void {
    this.#addVoltage(gradient, t.bus, re * t.ownG + im * t.ownB, im * t.ownG - re * t.ownB);
    this.#addVoltage(gradient, t.other, re * t.mutualG + im * t.mutualB, im * t.mutualG - re * t.mutualB);
  }

  /** Adds the gradient of `re * Re(V) + im * Im(V)`. */
  #addVoltage(gradient: Float64Array, bus: number, re: number, im: number): void {
    const v = this.#state.voltages;
    gradient[2 * bus] += im * v[2 * bus] - re * v[2 * bus + 1];
    gradient[2 * bus + 1] += re * v[2 * bus] + im * v[2 * bus + 1];
  }

  /** The product rule on `S = V conj(I)`. */
  #addPower(gradient: Float64Array, t: Terminal, kwWeight: number, kvarWeight: number): void {
    const { voltages: v, circuit } = this.#state;
    const [p, q] = [kwWeight * circuit.network.baseKva, kvarWeight * circuit.network.baseKva];
    const [iRe, iIm, vRe, vIm] = [currentRe(t, v), currentIm(t, v), v[2 * t.bus], v[2 * t.bus + 1]];
    this.#addVoltage(gradient, t.bus, p * iRe - q * iIm, p * iIm + q * iRe);
    this.#addCurrent(gradient, t, p * vRe + q * vIm, p * vIm - q * vRe);
  }

  /** From a gradient in the angles and log magnitudes to one in the injections. */
  #throughNetwork(gradient: Float64Array): Coefficients {
    const { network, isSlack, heldVoltagePu } = this.#state.circuit;
    this.#jacobian.solveTransposed(gradient);
    const row = { perKw: new Float64Array(isSlack.length), perKvar: new Float64Array(isSlack.length) };
    for (let bus = 0; bus < isSlack.length; bus++) {
      if (!isSlack[bus]) row.perKw[bus] = gradient[2 * bus] / network.baseKva;
      if (!heldVoltagePu[bus]) row.perKvar[bus] = gradient[2 * bus + 1] / network.baseKva;
    }
    return row;
  }
}
