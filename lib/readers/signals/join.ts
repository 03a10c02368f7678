import { InputError, listed, quote } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import { localTime } from "../../series/calendar.ts";
import { optionName, type ReadContext, unsettled } from "../context.ts";
import { groupBy } from "../group-by.ts";
import type { Channel } from "../layout/channels.ts";
import { type Samples, samplesAt } from "../layout/samples.ts";
import { typicalStepMs } from "./spacing.ts";

/** A channel's samples in order of time, each instant once. */
export interface Piece {
  channel: Channel;
  samples: Samples;
}

/** Loads channels, and joins those that go on in another file at the same step. */
export function loadPieces(channels: readonly Channel[], context: ReadContext): Piece[] {
  const loaded = channels
    .map((channel) => ({ channel, samples: inOrder(channel.load(channel, context), channel, context) }))
    .filter(({ samples }) => samples.values.some((value) => !Number.isNaN(value)));
  if (new Set(channels.map(({ file }) => file)).size === 1) return loaded;
  const alike = (piece: Piece): string =>
    JSON.stringify([
      piece.channel.label,
      piece.channel.unit?.name,
      piece.channel.tariff,
      piece.channel.phase,
      piece.samples.stamp,
      !piece.samples.untilMs,
      Math.round(Math.log2(typicalStepMs(piece.samples.atMs))),
    ]);
  const phased = groupBy(loaded, alike).flatMap((pieces) => asPhases(pieces, context));
  return groupBy(phased, alike).map((pieces) => {
    const { channel } = pieces[0];
    return pieces.length === 1
      ? pieces[0]
      : { channel, samples: inOrder(concatenate(pieces.map(({ samples }) => samples)), channel, context) };
  });
}

/** Files with the same columns for the same period are phases if there are three, or if the option says so. */
function asPhases(pieces: Piece[], context: ReadContext): Piece[] {
  const { combine } = context.options;
  if (combine === "join") return pieces;
  const periods: Piece[][] = [];
  for (const piece of pieces)
    periods.find(([first]) => samePeriod(first.samples, piece.samples))?.push(piece) ?? periods.push([piece]);
  return periods.flatMap((files) => {
    if (combine !== "sum" && !areThreePhases(files)) return files;
    const names = listed(files.map(({ channel }) => channel.file));
    if (!combine)
      context.warn(
        `${names} cover one period, and are added as phases. If they are not, set ${optionName("combine")}.`,
      );
    return files.map(({ channel, samples }, k) => ({
      channel: { ...channel, phase: `${channel.phase} file ${k}` },
      samples,
    }));
  });
}

/** Three, of which no two are downloads of the same thing. */
function areThreePhases(files: Piece[]): boolean {
  if (files.length !== 3) return false;
  const agreements = files.map(({ samples }, k) => agreement(samples, files[(k + 1) % 3].samples));
  return Math.max(...agreements) <= 0 && Math.min(...agreements) < 0;
}

function samePeriod({ atMs: a }: Samples, { atMs: b }: Samples): boolean {
  const [lastA, lastB] = [a[a.length - 1], b[b.length - 1]];
  return Math.min(lastA, lastB) - Math.max(a[0], b[0]) >= 0.8 * (Math.max(lastA, lastB) - Math.min(a[0], b[0]));
}

/** How many more of their values are the same than different, zeros aside. */
function agreement(a: Samples, b: Samples): number {
  let balance = 0;
  for (let i = 0, j = 0; i < a.atMs.length; i++) {
    while (b.atMs[j] < a.atMs[i]) j++;
    if (b.atMs[j] === a.atMs[i] && (a.values[i] || b.values[j])) balance += a.values[i] === b.values[j] ? 1 : -1;
  }
  return balance;
}

function concatenate(parts: Samples[]): Samples {
  const starts = [0];
  for (const { atMs } of parts) starts.push(starts[starts.length - 1] + atMs.length);
  const join = (arrayOf: (part: Samples) => Float64Array): Float64Array => {
    const joined = new Float64Array(starts[parts.length]);
    for (const [k, part] of parts.entries()) joined.set(arrayOf(part), starts[k]);
    return joined;
  };
  const place = (index: number): string => {
    const k = starts.findLastIndex((start) => start <= index);
    return parts[k].place(index - starts[k]);
  };
  const untilMs = parts[0].untilMs && join((part) => part.untilMs as Float64Array);
  return { ...parts[0], atMs: join((part) => part.atMs), untilMs, values: join((part) => part.values), place };
}

/** Identical rows count once, and a blank one gives way. Rows that contradict each other are an error. */
function inOrder(samples: Samples, channel: Channel, context: ReadContext): Samples {
  const { atMs, untilMs, values } = samples;
  if (isIncreasing(atMs)) return samples;

  const kept: number[] = [];
  for (const i of Array.from(atMs.keys()).sort((a, b) => atMs[a] - atMs[b])) {
    const previous = kept[kept.length - 1];
    if (atMs[i] !== atMs[previous]) kept.push(i);
    else if (Number.isNaN(values[previous])) kept[kept.length - 1] = i;
    else if (!Number.isNaN(values[i]) && (values[i] !== values[previous] || untilMs?.[i] !== untilMs?.[previous])) {
      throw conflict(samples, previous, i, channel, context);
    }
  }
  if (kept.length < atMs.length)
    context.warn(`${channel.file}: ${formatCount(atMs.length - kept.length, "duplicate row")} left out.`);
  return samplesAt(samples, kept);
}

function isIncreasing(atMs: Float64Array): boolean {
  for (let i = 1; i < atMs.length; i++) if (!(atMs[i] > atMs[i - 1])) return false;
  return true;
}

function conflict(
  { atMs, values, place }: Samples,
  i: number,
  j: number,
  channel: Channel,
  context: ReadContext,
): InputError {
  const [first, second] = [place(i), place(j)];
  const cause =
    `${first} and ${second} conflict: they are duplicates for ${localTime(atMs[i], context.options.timeZone)}, ` +
    `but ${quote(channel.label)} is ${values[i]} in one and ${values[j]} in the other.`;
  const fileOf = (where: string): string => where.replace(/, (line|row) \d+$/, "");
  if (fileOf(first) === fileOf(second)) return new InputError(`${cause} Remove the wrong row.`);
  return unsettled(`${cause} Leave out one file, unless they are parts of one whole.`, "combine", "to sum if they are");
}
