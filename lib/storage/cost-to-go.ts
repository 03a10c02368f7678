import type { Corridor } from "./corridor.ts";
import { Curve } from "./curve.ts";
import type { Storage } from "./problem.ts";
import type { StepCost } from "./step-cost.ts";

/** The least cost from a level to the end of the horizon, moved back through time a step at a time. */
export class CostToGo {
  readonly curve: Curve;
  readonly #storage: Storage;
  readonly #run: Curve;
  readonly #before: Curve;
  readonly #charging: Curve;
  readonly #discharging: Curve;

  constructor(storage: Storage) {
    const sliverKwh = 1e-11 * storage.maxKwh;
    this.#storage = storage;
    this.curve = new Curve(sliverKwh);
    this.#run = new Curve(sliverKwh);
    this.#before = new Curve(sliverKwh);
    this.#charging = new Curve(sliverKwh);
    this.#discharging = new Curve(sliverKwh);
  }

  /** At the end of a horizon nothing is left to pay, at the one level allowed or at any. */
  endAt(levelKwh: number | null): void {
    this.curve.restart(levelKwh ?? this.#storage.minKwh, 0, 3);
    if (levelKwh === null) this.curve.extend(this.#storage.maxKwh, 0);
  }

  /** False when no level is left from which the end can be reached. */
  stepBack(cost: StepCost, corridor?: Corridor): boolean {
    const { idle, step } = cost;
    const { retention, minKwh, maxKwh } = this.#storage;
    const before = this.#before;
    const first = !corridor || corridor.mayCharge(step) ? cost.first : idle;
    const last = !corridor || corridor.mayDischarge(step) ? cost.last : idle;
    if (first === idle || last === idle || cost.isConvex) this.#convolve(before, cost, first, last);
    else {
      this.#convolve(this.#charging, cost, first, idle);
      this.#convolve(this.#discharging, cost, idle, last);
      before.lowerEnvelope(this.#charging, this.#discharging);
    }
    before.startEur += this.curve.startEur;
    return corridor ? corridor.clip(this.curve, before, step) : this.curve.clip(before, retention, minKwh, maxKwh);
  }

  /**
   * The infimal convolution with the convex pieces `from` to `to`, relative to the curve's first value.
   * It is a merge by slope for as long as the curve's slopes do not fall back below a piece already merged.
   * Where they do a new run starts, which takes over from the earlier ones where it is lower.
   */
  #convolve(into: Curve, cost: StepCost, from: number, to: number): void {
    const { knots, end } = this.curve;
    const { slope, lengthKwh } = cost;
    const charges = from < cost.idle;
    const shiftKwh = charges ? cost.fullChargeKwh : 0;
    const shiftEur = charges ? cost.fullChargeEur : 0;
    const size = end + 2 * (to - from) + 1;
    let i = 0;
    do {
      const run = i === 0 ? into : this.#run;
      let offsetKwh = -shiftKwh;
      let riseEur = 0;
      let merged = -Infinity;
      run.restart(knots[i] + offsetKwh, shiftEur, size);
      for (let k = from; ; k++) {
        const start = i;
        const next = k < to ? slope[k] : Infinity;
        while (i < end && knots[i + 1] >= merged && knots[i + 1] <= next) i += 2;
        riseEur += run.append(knots, start, i, offsetKwh);
        if (k === to) break;
        merged = next;
        offsetKwh += lengthKwh[k];
        run.extend(knots[i] + offsetKwh, next);
      }
      if (run !== into) into.handOver(run, riseEur);
    } while (i < end);
  }
}
