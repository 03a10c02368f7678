import { scaled } from "../numbers.ts";
import type { Network } from "./network.ts";

/** Net power into the network at each bus: production is positive, consumption negative. */
export interface Injections {
  readonly kw: Float64Array;
  readonly kvar: Float64Array;
}

export function zeroInjections({ buses }: Network): Injections {
  return { kw: new Float64Array(buses.length), kvar: new Float64Array(buses.length) };
}

export function copyInjections({ kw, kvar }: Injections): Injections {
  return { kw: kw.slice(), kvar: kvar.slice() };
}

export function scaledInjections({ kw, kvar }: Injections, factor: number): Injections {
  return { kw: scaled(kw, factor), kvar: scaled(kvar, factor) };
}

/** The generators less the loads, as the network file has them. */
export function nominalInjections(network: Network): Injections {
  const net = zeroInjections(network);
  for (const { bus, kw, kvar } of network.generators) {
    net.kw[bus] += kw;
    net.kvar[bus] += kvar;
  }
  for (const { bus, kw, kvar } of network.loads) {
    net.kw[bus] -= kw;
    net.kvar[bus] -= kvar;
  }
  return net;
}
