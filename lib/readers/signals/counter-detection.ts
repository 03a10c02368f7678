import { quote } from "../../errors.ts";
import { HOUR_MS } from "../../series/timeline.ts";
import { optionName, type ReadContext } from "../context.ts";
import type { Piece } from "./join.ts";
import { median } from "./median.ts";
import { typicalStepMs } from "./spacing.ts";

/** Read as energy per interval, values above these are unlikely, and next to impossible, for a home. */
const [UNLIKELY_KW, IMPOSSIBLE_KW] = [5, 30];
/** Measured energy does not rise so often without falling. */
const LONG_CLIMB = 12;
/** A counter stands this many times higher than it moves. */
const [TALL, TOWERING] = [8, 500];
/** With so many falls among its rises, the rest of a column need not be seen. */
const ENOUGH_FALLS = 200;
const SAMPLED_VALUES = 2000;

type Verdict = "intervals" | "counter" | "probablyCounter" | "likeTheOthers";

/** The pieces that hold a running count. A register that hardly moves is taken to be like the others. */
export function findCounters(pieces: readonly Piece[], context: ReadContext): Set<Piece> {
  const energies = pieces.filter(mayBeEnergy);
  const { values } = context.options;
  if (values) return new Set(values === "counters" ? energies : []);
  const verdicts = energies.map(judge);
  const isSure = verdicts.includes("counter");
  const hasCounters = isSure || verdicts.includes("probablyCounter");
  const doubted = energies.find((_, k) => verdicts[k] === "probablyCounter")?.channel;
  if (doubted && !isSure) {
    context.warn(
      `${doubted.file}: ${quote(doubted.label)} keeps rising, and is read as a counter. If it is not, ` +
        `set ${optionName("values")}.`,
    );
  }
  const followsCounters = (piece: Piece): boolean =>
    hasCounters || (saysCounter(piece) && !verdicts.includes("intervals"));
  return new Set(
    energies.filter((piece, k) =>
      verdicts[k] === "likeTheOthers" ? followsCounters(piece) : verdicts[k] !== "intervals",
    ),
  );
}

/** Without a unit, what is called power is energy if it only climbs, as the sensor "total power import" does. */
function mayBeEnergy({ channel: { unit, role, saysPower }, samples }: Piece): boolean {
  if (unit || role === "price") return unit?.dimension === "energy";
  if (!saysPower) return true;
  const { rises, falls } = movesOf(samples.values);
  return rises + falls === 0 ? Math.abs(samples.values[0]) > 0 : rises >= LONG_CLIMB && falls <= rises / 10;
}

function saysCounter({ channel }: Piece): boolean {
  return channel.saysCounter || channel.vendor.values === "counters" || channel.vendor.unitFromSize === true;
}

function judge(piece: Piece): Verdict {
  const { channel, samples } = piece;
  if (channel.vendor.values === "intervals") return "intervals";
  const { rises, falls } = movesOf(samples.values);
  if (rises + falls === 0) return "likeTheOthers";
  const climbs = falls <= Math.max(rises / 10, Math.min(rises, 2));
  if (saysCounter(piece) && (climbs || falls < rises / 3)) return "counter";
  if (!climbs && !saysCounter(piece) && channel.role !== "net") return "intervals";

  const { levelKw, levelInMoves } = sizeOf(piece);
  // A counter of net flow also runs backwards, so only its size gives it away.
  if (levelKw > IMPOSSIBLE_KW && levelInMoves >= TOWERING) return "counter";
  if (!climbs) return "intervals";
  const isLong = rises >= LONG_CLIMB;
  if (isLong && falls === 0) return levelKw > IMPOSSIBLE_KW ? "counter" : "probablyCounter";
  const isTall = falls === 0 && levelInMoves >= TALL && channel.role !== "demand" && channel.role !== "pv";
  return levelKw > UNLIKELY_KW && (isLong || isTall) ? "probablyCounter" : "likeTheOthers";
}

/** The usual value: as power if it were energy per interval, and as a multiple of its usual change. */
function sizeOf({ channel, samples }: Piece): { levelKw: number; levelInMoves: number } {
  const known = samples.values.filter((value) => Math.abs(value) > 0).subarray(0, SAMPLED_VALUES);
  // After a meter swap, most readings may be low.
  const level = Math.max(median(known.map(Math.abs)), Math.min(known[0], known[1]) || 0);
  const moves = known.map((value, i) => Math.abs(value - known[i - 1])).filter((move) => move > 0);
  return {
    levelKw: (level * (channel.unit?.scale ?? 1)) / (typicalStepMs(samples.atMs) / HOUR_MS),
    levelInMoves: moves.length === 0 ? 0 : level / median(moves),
  };
}

/** Past blanks and zeros, which is how a counter drops out. */
function movesOf(values: Float64Array): { rises: number; falls: number } {
  let rises = 0;
  let falls = 0;
  let previous = Number.NaN;
  for (let i = 0; i < values.length && (falls < ENOUGH_FALLS || falls < rises / 2); i++) {
    if (!values[i]) continue;
    if (values[i] > previous) rises++;
    else if (values[i] < previous) falls++;
    previous = values[i];
  }
  return { rises, falls };
}
