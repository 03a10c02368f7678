import { type Role, roleOf, withoutRole } from "./roles.ts";
import { type Unit, unitIn, unitNamed } from "./units.ts";
import { anyWord } from "./words.ts";

const TARIFF = anyWord(
  `t[1-4], (tariff?e?|tarief|rate|telwerk|register) ?[1-4], (?<=(delivered|returned|levering|geleverd) )[12],
   (?<=[12] 8 )[1-4], (normaal|laag|hoog|dal|piek|dag|nacht|hoch|nieder)(tarie?f)?, day(?! ahead), night, low,
   high, normal, (off ?|on )?peak, tag, ht, nt, hc, hp, jour, nuit, creuses, pleines`,
  "g",
);
const PHASE = anyWord("l[123], (phase|fase) ?l?[123abc]", "g");
const COUNTER =
  anyWord(`\\w*stand(en)?, readings?, counter, teller\\w*, za(e)?hler\\w*, index, [ck]umul\\w+, lifetime, today,
   vandaag, heute, [12] 8 \\d`);
const POWER = anyWord("power, \\w*vermogen, \\w*leistung, puissance");
/** Words that do not tell one home from another. */
const FILLER = anyWord(
  `sensor, energy, energie, electri\\w+, elektri\\w+, stroom, strom, power, vermogen, leistung, puissance,
   active, actieve, tota+le?, gesamt, value, waarde, wert, valeur, volume, read, state, quantity, amount,
   tariff?, tarief, heures, in, per, of, the, grid, from, to, mean, average, avg, moyenne, bzn, 1 8 0?,
   2 8 0?`,
  "g",
);

/** What a column, or a register of a long file, holds. */
export interface Meaning {
  role: Role;
  unit: Unit | undefined;
  /** What is left of the label: the home, country or device. Empty for most files. */
  owner: string;
  /** Tariffs take turns, so a blank one counts as zero beside another. Empty for a total. */
  tariff: string;
  /** Phases run together, so each is needed. Empty for a total. */
  phase: string;
  saysCounter: boolean;
  saysPower: boolean;
}

/** `fallbackUnit` counts where the words name none. */
export function describe(words: string, fallbackUnit?: Unit): Meaning {
  const named = unitIn(words);
  const role = roleOf(words, named ?? fallbackUnit);
  const unit = role === "price" ? priceUnit(named ?? fallbackUnit) : (named ?? fallbackUnit);
  const bare = named ? words.replace(named.pattern, " ") : words;
  const rest = withoutRole(bare.replace(TARIFF, " ").replace(PHASE, " "), role)
    .replace(FILLER, " ")
    .replace(COUNTER, " ");
  return {
    role,
    unit,
    owner: rest.trim().replace(/ +/g, "_"),
    tariff: bare.match(TARIFF)?.join(" ") ?? "",
    phase: bare.match(PHASE)?.join(" ") ?? "",
    saysCounter: COUNTER.test(words),
    saysPower: unit ? unit.dimension === "power" : POWER.test(words),
  };
}

/** A "price per kWh" is in euros. */
function priceUnit(unit: Unit | undefined): Unit | undefined {
  if (unit?.name === "kWh" || unit?.name === "MWh") return unitNamed(`EUR/${unit.name}`);
  return unit?.dimension === "price" || unit?.dimension === "foreignPrice" ? unit : undefined;
}
