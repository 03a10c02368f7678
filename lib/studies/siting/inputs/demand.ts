import { InputError, type Warn } from "../../../errors.ts";
import { type Injections, zeroInjections } from "../../../grid/injections.ts";
import type { Injection, Network } from "../../../grid/network.ts";
import { listIds } from "../../../grid/topology.ts";
import { type BusSeries, type Days, stepCount } from "./days.ts";

/** By step: the injections of everything but PV and storage. */
export function demandOf(network: Network, days: Days, warn: Warn): Injections[] {
  const { loadShape, generationShape } = days.shared;
  const hasColumns = days.series.some((one) => one.role === "load");
  if (!hasColumns && !loadShape) {
    const cure = "Add load_pu, which multiplies the network file's loads, or a column per bus such as load_kw_3.";
    throw new InputError(`The days have no load. ${cure}`, "inputs.days");
  }
  const steps = stepCount(days);
  const constant = new Float64Array(steps).fill(1);
  const loads = withoutColumn(network.loads, days, "load");
  const generators = withoutColumn(network.generators, days, "generation");
  const busesOf = (powers: Injection[]): string => listIds([...new Set(powers.map(({ bus }) => network.buses[bus]))]);
  if (!loadShape && loads.length > 0) {
    warn(
      `The days give loads per bus, so the network file's own loads at the other buses (${busesOf(loads)}) are left out.`,
    );
  }
  if (!generationShape && generators.length > 0) {
    warn(
      `The network file's generators (at buses ${busesOf(generators)}) run at its power day and night. If they are PV, ` +
        "take them out and list them in the PV table; otherwise add generation_pu or columns such as generation_kw_3.",
    );
  }
  const series = [
    ...days.series,
    ...missingKvar(network, days.series, warn),
    ...(loadShape ? shaped(loads, "load", loadShape) : []),
    ...shaped(generators, "generation", generationShape ?? constant),
  ];
  const demand = Array.from({ length: steps }, () => zeroInjections(network));
  for (const { bus, role, part, values } of series) {
    for (let step = 0; step < steps; step++) demand[step][part][bus] += role === "load" ? -values[step] : values[step];
  }
  return demand;
}

/** A kW column replaces a bus's whole power, and a kvar column alone only that part. */
function withoutColumn(powers: readonly Injection[], { series }: Days, role: BusSeries["role"]): Injection[] {
  const [kwGiven, kvarGiven] = ["kw", "kvar"].map(
    (part) => new Set(series.flatMap((one) => (one.role === role && one.part === part ? one.bus : []))),
  );
  return powers
    .map((power) => (kvarGiven.has(power.bus) ? { ...power, kvar: 0 } : power))
    .filter(({ bus, kw, kvar }) => !kwGiven.has(bus) && (kw !== 0 || kvar !== 0));
}

function shaped(powers: Injection[], role: BusSeries["role"], shape: Float64Array): BusSeries[] {
  return powers.flatMap((power) =>
    (["kw", "kvar"] as const).map((part) => ({
      bus: power.bus,
      role,
      part,
      values: shape.map((share) => share * power[part]),
    })),
  );
}

/** A load with only a kW column keeps the power factor that it has in the network file. */
function missingKvar(network: Network, series: readonly BusSeries[], warn: Warn): BusSeries[] {
  const loads = series.filter((one) => one.role === "load");
  const given = new Set(loads.flatMap((one) => (one.part === "kvar" ? one.bus : [])));
  const lacking = loads.filter((one) => !given.has(one.bus));
  if (lacking.length > 0) {
    const buses = listIds(lacking.map(({ bus }) => network.buses[bus]));
    warn(`Loads without a kvar column (at buses ${buses}) take their power factor from the network file, or else 1.`);
  }
  return lacking.map(({ bus, values }) => {
    const inFile = network.loads.filter((load) => load.bus === bus && load.kw > 0);
    const [kw, kvar] = (["kw", "kvar"] as const).map((part) => inFile.reduce((sum, load) => sum + load[part], 0));
    return { bus, role: "load", part: "kvar", values: values.map((value) => (kw > 0 ? (value * kvar) / kw : 0)) };
  });
}
