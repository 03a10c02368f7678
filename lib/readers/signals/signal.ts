import { InputError, quote } from "../../errors.ts";
import type { Quantity } from "../../series/resample.ts";
import { HOUR_MS, MINUTE_MS } from "../../series/timeline.ts";
import { optionName, type ReadContext } from "../context.ts";
import type { Channel } from "../layout/channels.ts";
import { tooCoarse } from "../layout/row-times.ts";
import type { Samples } from "../layout/samples.ts";
import type { Unit } from "../meaning/units.ts";
import { findCounters } from "./counter-detection.ts";
import { counterSignal } from "./counters.ts";
import { loadPieces, type Piece } from "./join.ts";
import { givenSpacing, inferSpacing, MAX_HOLD_MS, type Spacing, typicalStepMs } from "./spacing.ts";
import type { Track } from "./track.ts";
import { settleUnits } from "./unit-choice.ts";

/** The shortest day. */
const DAILY_MS = 23 * HOUR_MS;
/** The counters that are asked whether the meter was online while one was silent. A meter has few registers. */
const MAX_WITNESSES = 12;
const PER_INTERVAL: Unit["dimension"][] = ["energy", "reactiveEnergy", "fraction", "irradiation"];

/** A channel as values over stretches of time, in the base unit of its dimension. */
export interface Signal extends Spacing {
  channel: Channel;
  values: Float64Array;
  quantity: Quantity;
  /** Only a counter has these: the stretches over which its total is known, but not its course. */
  gaps?: number[];
}

/** A track, with the signal that names it in a message. */
export interface Layer {
  signal: Signal;
  track: Track;
}

/** Loads the channels of several quantities together, since what one is tells about the others. */
export function loadSignals(quantities: readonly (readonly Channel[])[], context: ReadContext): Signal[][] {
  const loaded = quantities.map((channels) => loadPieces(channels, context));
  const pieces = loaded.flat();
  const counters = findCounters(pieces, context);
  const units = settleUnits(pieces, counters, context);
  const witnesses = [...counters].slice(0, MAX_WITNESSES);
  const toSignal = (piece: Piece): Signal => {
    const unit = units.get(piece) as Unit;
    const channel = { ...piece.channel, unit };
    const { samples } = piece;
    const values = inBaseUnit(samples.values, unit);
    const isCounter = counters.has(piece);
    const form = isCounter ? "as counter readings" : describeStamps(samples);
    context.note(`${quote(channel.label)} holds ${ROLE_NAMES[channel.role] ?? channel.role} in ${unit.name}, ${form}.`);
    return isCounter
      ? counterSignal(
          { channel, samples },
          values,
          witnesses.filter((other) => other !== piece),
          context,
        )
      : intervalSignal({ channel, samples }, values, context);
  };
  const isDaily = ({ samples: { atMs, untilMs } }: Piece): boolean =>
    (untilMs ? untilMs[0] - atMs[0] : typicalStepMs(atMs)) >= DAILY_MS;
  if (pieces.length > 0 && pieces.every(isDaily)) throw tooCoarse(pieces[0].channel.file);
  return loaded.map((group) => group.map(toSignal));
}

const ROLE_NAMES: Partial<Record<Channel["role"], string>> = {
  net: "net flow",
  pv: "PV",
  heatPump: "heat pumps",
  electricCar: "electric cars",
  windSpeed: "wind speed",
  price: "prices",
  conventional: "conventional demand",
  other: "values",
};

function describeStamps({ untilMs, stamp }: Samples): string {
  return untilMs ? "for intervals with a start and an end" : `for the interval that ${stamp}s at each stamp`;
}

function inBaseUnit(values: Float64Array, { scale, shift }: Unit): Float64Array {
  if (scale === 1 && shift === 0) return values;
  // 137 / 1000 is the double nearest to 0.137, which 137 * 0.001 is not.
  const divisor = Math.round(1 / scale);
  if (divisor * scale === 1 && shift === 0) return values.map((value) => value / divisor);
  return values.map((value) => Math.round((value * scale + shift) * 1e9) / 1e9);
}

function intervalSignal({ channel, samples }: Piece, values: Float64Array, context: ReadContext): Signal {
  const { atMs, untilMs, stamp } = samples;
  const quantity = PER_INTERVAL.includes((channel.unit as Unit).dimension) ? "amount" : "level";
  const spacing = untilMs ? givenSpacing(atMs, untilMs) : inferSpacing(atMs, stamp, quantity === "level");
  for (let i = 1; untilMs && i < atMs.length; i++) {
    if (untilMs[i - 1] - atMs[i] > MINUTE_MS) {
      throw new InputError(
        `${samples.place(i - 1)} and ${samples.place(i)} conflict: their intervals overlap. Remove the wrong row.`,
      );
    }
  }
  if (samples.stampIsGuess) {
    context.warn(
      `${channel.file}: the stamps run up to midnight, so they are read as the ends of their intervals. ` +
        `If they are not, set ${optionName("stamp")}.`,
    );
  }
  if (spacing.mixed)
    context.warn(
      `${channel.file} changes its step. Longer intervals are split into ${spacing.stepMs / MINUTE_MS} minutes.`,
    );
  if (channel.vendor.omitsIdle && quantity === "level") holdUntilChange(spacing, values);
  return { ...spacing, channel, values, quantity };
}

/** A logger that writes on change is silent while a value stays the same, which only zero does for long. */
function holdUntilChange({ fromMs, toMs }: Spacing, values: Float64Array): void {
  for (let i = 0; i + 1 < values.length; i++) {
    if (values[i] === 0 || fromMs[i + 1] - fromMs[i] <= MAX_HOLD_MS) toMs[i] = fromMs[i + 1];
  }
}
