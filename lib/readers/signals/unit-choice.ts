import { InputError, quote } from "../../errors.ts";
import { HOUR_MS } from "../../series/timeline.ts";
import { optionName, type ReadContext, unsettled } from "../context.ts";
import { type Unit, unitNamed } from "../meaning/units.ts";
import type { Piece } from "./join.ts";
import { median } from "./median.ts";

/** A home's usual flow is below this in kW, and above it in W. */
const LARGEST_KW = 25;
const WEATHER_UNITS: Record<string, string> = { windSpeed: "m/s", irradiance: "W/m²", temperature: "°C" };

/** The unit of every piece. One that neither the file nor an option gives is an error, with few exceptions. */
export function settleUnits(pieces: readonly Piece[], counters: Set<Piece>, context: ReadContext): Map<Piece, Unit> {
  const bySize = pieces.filter((piece) => !piece.channel.unit && piece.channel.vendor.unitFromSize);
  const energy = unitBySize(
    bySize.filter((piece) => counters.has(piece)),
    risePerHour,
    "kWh",
    "Wh",
  );
  const power = unitBySize(
    bySize.filter((piece) => piece.channel.saysPower && !counters.has(piece)),
    usualLevel,
    "kW",
    "W",
  );

  const unitOf = (piece: Piece): Unit => {
    const { file, label, role, unit, saysPower } = piece.channel;
    if (unit?.dimension === "foreignPrice")
      throw new InputError(`${file}: the prices are not in euros. Convert them to EUR/MWh.`);
    if (unit) return unit;
    const sized = !bySize.includes(piece) ? undefined : counters.has(piece) ? energy : saysPower ? power : undefined;
    const assumed = sized ?? WEATHER_UNITS[role];
    if (assumed) {
      const cure = sized ? `set ${optionName("unit")}` : "name the unit in the header";
      context.warn(
        `${file} names no unit${sized ? "" : ` for ${quote(label)}`}, so ${assumed} is assumed. If that is wrong, ${cure}.`,
      );
      return unitNamed(assumed);
    }
    if (role !== "price" && sumsToOne(piece)) return unitNamed("fraction");
    const choices = role === "price" ? "EUR/MWh, EUR/kWh or ct/kWh" : "kWh, Wh, kW or W";
    throw unsettled(`${file}: ${quote(label)} has no unit.`, "unit", `to ${choices}`);
  };
  return new Map(pieces.map((piece) => [piece, unitOf(piece)]));
}

function unitBySize(pieces: Piece[], sizeOf: (piece: Piece) => number, large: string, small: string): string {
  return pieces.some((piece) => sizeOf(piece) > LARGEST_KW) ? small : large;
}

function risePerHour({ samples: { atMs, values } }: Piece): number {
  const rates = values.map((value, i) => ((value - values[i - 1]) * HOUR_MS) / (atMs[i] - atMs[i - 1]));
  return median(rates.filter((rate) => rate > 0));
}

function usualLevel({ samples }: Piece): number {
  return median(samples.values.map(Math.abs).filter((value) => value > 0));
}

/** A year's shape. */
function sumsToOne({ samples: { values } }: Piece): boolean {
  return values.length > 1000 && Math.abs(values.reduce((total, value) => total + (value || 0), 0) - 1) < 0.01;
}
