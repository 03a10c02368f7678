import { formatCount } from "../../../format.ts";
import type { Result, StageResult } from "../result.ts";

export function yearsOf({ firstYear, lastYear }: StageResult): string {
  return firstYear === lastYear ? String(firstYear) : `${firstYear}–${lastYear}`;
}

/** A guess at the number of homes can turn the advice round, so it stands beside it. */
export function verdictOf({ recommendation, guessedHomes: guess }: Result): string {
  if (!guess) return recommendation;
  return (
    `${recommendation} This rests on a guess that ${formatCount(guess.loads, "load")} in the file ` +
    `${guess.loads === 1 ? "stands" : "stand"} for ${formatCount(guess.homes, "home")}; set homes.perLoad if you know how many there are.`
  );
}
