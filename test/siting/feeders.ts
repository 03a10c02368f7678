import type { Network } from "../../lib/grid/network.ts";
import type { Inputs } from "../../lib/studies/siting/inputs/setting.ts";
import { study } from "../../lib/studies/siting/study.ts";
import { Random } from "../../lib/synthetic/random.ts";
import { line, network } from "../grid/networks.ts";
import { table } from "../grid/table.ts";

/** PV gives exactly its irradiance, and the search runs to the end. */
export const PLAIN = { pv: { temperatureCoefficientPerC: 0 }, search: { gap: 0 } };

export async function plan(inputs: Inputs, options: object = {}, deadlineMs = Infinity) {
  const warnings: string[] = [];
  const parsed = study.options.parse({ ...PLAIN, ...options });
  const result = await study.evaluate(inputs, parsed, { warn: (text) => void warnings.push(text), deadlineMs });
  return { ...result, warnings, options: parsed, totalEur: result.costs?.totalEur ?? Infinity };
}

export interface Feeder extends Inputs {
  network: Network;
  /** By bus, then by step. */
  loadKw: number[][];
  pvKw: number[][];
  priceEurPerMwh: number[];
}

/** A random tree with one day of six steps. Without impedance it is its own linear model. */
export function randomFeeder(seed: number, size: number, impedancePu = 1e-7): Feeder {
  const random = new Random(seed);
  const others = Array.from({ length: size - 1 }, (_, i) => i + 1);
  const branches = others.map((bus) =>
    line(random.index(bus), bus, impedancePu, impedancePu, { ratingKva: random.uniform(500, 1100) }),
  );
  const sun = [0, 0.1, 0.7, 1, 0.4, 0];
  const kwp = others.map((bus) => (bus === size - 1 || random.uniform() < 0.5 ? random.uniform(500, 1500) : 0));
  const loadKw = others.map(() => sun.map(() => random.uniform(10, 110)));
  const priceEurPerMwh = sun.map(() => random.uniform(30, 110));
  return {
    network: network(size, branches),
    days: table({
      ghi_w_m2: sun.map((share) => 1000 * share),
      price_eur_per_mwh: priceEurPerMwh,
      ...Object.fromEntries(others.map((bus, i) => [`load_kw_${bus}`, loadKw[i]])),
    }),
    pv: table({ bus: others, kwp }),
    loadKw: [sun.map(() => 0), ...loadKw],
    pvKw: [0, ...kwp].map((peak) => sun.map((share) => peak * share)),
    priceEurPerMwh,
  };
}
