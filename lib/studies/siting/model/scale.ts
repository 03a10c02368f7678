import type { Injections } from "../../../grid/injections.ts";

/** The most power that the buses together draw or give at one time. */
export function peakKva(injections: readonly Injections[]): number {
  const peaks = injections.map(({ kw, kvar }) => {
    const [given, drawn] = [1, -1].map((sign) => kw.reduce((sum, value) => sum + Math.max(0, sign * value), 0));
    return Math.hypot(
      Math.max(given, drawn),
      kvar.reduce((sum, value) => sum + Math.abs(value), 0),
    );
  });
  return Math.max(1, ...peaks);
}

/** A round unit of power, some way below the peak. */
export function unitKwOf(injections: readonly Injections[]): number {
  return 10 ** Math.round(Math.log10(peakKva(injections) / 10));
}
