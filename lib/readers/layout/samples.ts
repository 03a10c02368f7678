import { InputError, quote } from "../../errors.ts";
import { readNumbers } from "../cells/numbers.ts";
import { type ReadContext, unsettled } from "../context.ts";
import type { Meaning } from "../meaning/describe.ts";
import { unitIn } from "../meaning/units.ts";
import { wordsOf } from "../meaning/words.ts";
import { type Instants, toInstants } from "./instants.ts";
import type { RowTimes, WallTimes } from "./row-times.ts";
import { doubtUnrepeatedHour } from "./unrepeated-hour.ts";

const NOTHING_FLOWED = /geen verbruik|no consumption|(pas de|aucune) consommation|kein verbrauch/i;

/** A channel's numbers as written, with their instants, in the order of the file. */
export interface Samples extends Instants {
  /** NaN where the file has no value. */
  values: Float64Array;
  stamp: "start" | "end";
  stampIsGuess: boolean;
  /** The file and line of a sample, for messages. */
  place(index: number): string;
}

interface RegisterRows {
  times: RowTimes;
  /** Into `times`; undefined for all rows. */
  indices: number[] | undefined;
  peers: number[];
  statusColumn: number | undefined;
}

/** Loads columns of one register. Its instants are worked out once, and only if a column is loaded. */
export function sampleLoader(
  source: RegisterRows,
): (column: number, label: string, meaning: Meaning, context: ReadContext) => Samples {
  let times: RowTimes | undefined;
  let instants: ReturnType<typeof toInstants> | undefined;
  return (column, label, { unit }, context) => {
    times ??= source.indices ? rowsAt(source.times, source.indices) : source.times;
    instants ??= toInstants(times);
    const { atMs, untilMs, unrepeated } = instants;
    doubtUnrepeatedHour(unrepeated, times, context);
    const { grid, rows, stamp, stampIsGuess } = times;
    const oftenThousands = unit?.name === "Wh" || unit?.name === "W";
    const { values, suffixes } = readNumbers(
      { grid, rows, column, label, fileRows: source.times.rows, peers: source.peers, oftenThousands },
      context,
    );
    const place = (index: number): string => grid.place(rows[index]);
    for (const [i, suffix] of suffixes) {
      const own = unitIn(wordsOf(suffix));
      if (!own || !unit || own.dimension === "other") continue;
      if (own.dimension !== unit.dimension)
        throw new InputError(`${place(i)}: ${quote(suffix)} does not fit a column in ${unit.name}. Correct the cell.`);
      values[i] *= own.scale / unit.scale;
    }
    const { statusColumn } = source;
    for (let i = 0; statusColumn !== undefined && i < values.length; i++) {
      if (Number.isNaN(values[i]) && NOTHING_FLOWED.test(grid.text(rows[i], statusColumn))) values[i] = 0;
    }
    return withoutSkippedHour({ atMs, untilMs, values, stamp, stampIsGuess, place }, times.clock.name);
  };
}

/** The samples at some indices. */
export function samplesAt(samples: Samples, indices: number[]): Samples {
  const { atMs, untilMs, values, place } = samples;
  return {
    ...samples,
    atMs: pick(atMs, indices),
    untilMs: untilMs && pick(untilMs, indices),
    values: pick(values, indices),
    place: (i) => place(indices[i]),
  };
}

/** A row for the hour that the spring change skips is harmless while it is empty. With a value, the zone is wrong. */
function withoutSkippedHour(samples: Samples, zone: string): Samples {
  const { atMs, values } = samples;
  if (!atMs.includes(Number.NaN)) return samples;
  const kept: number[] = [];
  for (let i = 0; i < atMs.length; i++) {
    if (!Number.isNaN(atMs[i])) kept.push(i);
    else if (values[i]) {
      throw unsettled(
        `${samples.place(i)} has a value at a time that does not exist in ${zone}, where the clock skips that hour.`,
        "stampZone",
        "to the zone of the stamps, such as UTC, or UTC+1 for winter time all year",
      );
    }
  }
  return samplesAt(samples, kept);
}

function rowsAt(times: RowTimes, indices: number[]): RowTimes {
  const subset = ({ wallMs, offsetMs }: WallTimes): WallTimes => ({
    wallMs: pick(wallMs, indices),
    offsetMs: pick(offsetMs, indices),
  });
  return {
    ...times,
    ...subset(times),
    end: times.end && subset(times.end),
    rows: Int32Array.from(indices, (i) => times.rows[i]),
  };
}

function pick(values: Float64Array, indices: number[]): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) picked[i] = values[indices[i]];
  return picked;
}
