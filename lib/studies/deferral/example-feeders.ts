import type { NetworkDocument } from "../../readers/networks/index.ts";
import { Random } from "../../synthetic/random.ts";

export interface FeederDesign {
  name: string;
  homes: number;
  transformersKva: number[];
  longestCableM: number;
  /** Cables that leave the transformers, all together. */
  cables: number;
  cable: { resistanceOhmPerKm: number; reactanceOhmPerKm: number; ampacityA: number };
}

const ALUMINIUM_95 = { resistanceOhmPerKm: 0.32, reactanceOhmPerKm: 0.082, ampacityA: 200 };
const ALUMINIUM_150 = { resistanceOhmPerKm: 0.206, reactanceOhmPerKm: 0.08, ampacityA: 260 };

/**
 * The homes, transformers and longest cables of Table 1 of Roos et al.; the layouts are ours. No low-voltage
 * cable is 7 km long, so that figure of the semi-urban network is spread over all of its cables.
 */
export const FEEDER_DESIGNS: readonly FeederDesign[] = [
  { name: "rural", homes: 51, transformersKva: [160], longestCableM: 1940, cables: 4, cable: ALUMINIUM_95 },
  { name: "semi-urban", homes: 109, transformersKva: [400], longestCableM: 1400, cables: 6, cable: ALUMINIUM_150 },
  { name: "urban-small", homes: 143, transformersKva: [400], longestCableM: 450, cables: 3, cable: ALUMINIUM_95 },
  { name: "urban-large", homes: 232, transformersKva: [400, 315], longestCableM: 910, cables: 8, cable: ALUMINIUM_150 },
  { name: "dense-urban", homes: 344, transformersKva: [630], longestCableM: 510, cables: 8, cable: ALUMINIUM_150 },
];

const JOINTS_PER_CABLE = 6;

/** A radial network of that size. The seed varies the shorter cables and where the homes are. */
export function generateFeeder(design: FeederDesign, seed: number): NetworkDocument {
  const random = new Random(seed);
  const busbars = design.transformersKva.map((_, index) => `busbar ${index + 1}`);
  const lines = Array.from({ length: design.cables }, (_, cable) => {
    const letter = String.fromCharCode(65 + cable);
    const lengthM = design.longestCableM * (cable === 0 ? 1 : random.uniform(0.55, 0.95));
    return Array.from({ length: JOINTS_PER_CABLE }, (_, joint) => ({
      id: `cable ${letter}${joint + 1}`,
      from: joint === 0 ? busbars[cable % busbars.length] : `${letter}${joint}`,
      to: `${letter}${joint + 1}`,
      lengthM: Math.round((10 * lengthM) / JOINTS_PER_CABLE) / 10,
      ...design.cable,
    }));
  }).flat();
  const homes = lines.map(() => 0);
  for (let home = 0; home < design.homes; home++)
    homes[home % 2 ? random.index(lines.length) : (home / 2) % lines.length]++;

  return {
    format: "wattworth-network",
    formatVersion: 1,
    name: `Generated ${design.name} network`,
    buses: [
      { id: "grid", nominalKv: 10 },
      ...[...busbars, ...lines.map(({ to }) => to)].map((id) => ({ id, nominalKv: 0.4 })),
    ],
    sources: [{ bus: "grid" }],
    transformers: design.transformersKva.map((ratingKva, index) => ({
      id: `T${index + 1}`,
      from: "grid",
      to: busbars[index],
      ratingKva,
      shortCircuitVoltageShare: 0.04,
      loadLossKw: Math.round(ratingKva * 0.11) / 10,
    })),
    lines,
    loads: lines.flatMap(({ to }, index) =>
      homes[index] > 0 ? [{ bus: to, kw: homes[index], homes: homes[index] }] : [],
    ),
  };
}
