import { isElectric, type Unit, unitIn } from "./units.ts";
import { anyWord } from "./words.ts";

/**
 * `consumption` and `production` are the words that some files use for what passes the meter, and others for all
 * demand and all PV. `other` is a column that does not say; `ignored` is one that says it is something else.
 */
export type Role =
  | "import"
  | "export"
  | "net"
  | "consumption"
  | "production"
  | "demand"
  | "conventional"
  | "heatPump"
  | "electricCar"
  | "pv"
  | "wind"
  | "price"
  | "windSpeed"
  | "irradiance"
  | "temperature"
  | "gas"
  | "water"
  | "other"
  | "ignored";

const GAS = anyWord("gas(?! (free|vrij)), gaz, erdgas\\w*, aardgas\\w*, gas(verbr|meter|usage|prijs|preis)\\w*");
const WATER = anyWord("water\\w*, wasser\\w*, eau");
const PRICE = anyWord("\\w*prices?, \\w*prijs, \\w*prijzen, \\w*preise?, prix, day ?ahead, epex, spot, nord ?pool");
const NOT_A_QUANTITY =
  anyWord(`costs?, \\w*kosten, couts?, bedrag, betrag, montant, compensation, vergoeding, standing, intraday,
   imbalance, onbalans, (?<!\\d )min, max, m(ax|in)im\\w+, co2, voltage, spann[iu]ng, tension, amps?,
   frequen\\w+, factor, soc, batter\\w+, accu, speicher, stored, (dis)?charged?, self, eigenverbr\\w+,
   zelfverbr\\w+, autoconso\\w*, direktverbr\\w+, calori\\w+, gusts?, direction, richting, diffuse?, direct,
   dni, dhi, dew, apparent`);
const IDENTIFIER = anyWord("id, ean, code, nr, number, nummer");
const REACTIVE = anyWord("react\\w*, blind\\w*, inducti\\w+, capaciti\\w+");

const WEATHER: [Role, RegExp][] = [
  ["windSpeed", anyWord("wind ?(speed|snelheid|geschw)\\w*, vent")],
  ["irradiance", anyWord("ghi, irradia\\w+, \\w*straling, \\w*strahlung, rayonnement, radiation")],
  ["temperature", anyWord("\\w*temperat\\w+, temp")],
];

/** In order: "teruglevering" holds "levering", "grid consumption" is import, and "net" is also Dutch for the grid. */
const FLOWS: [Role, RegExp][] = [
  ["net", anyWord("saldo, balance, (net )?import export, net(?=.* import .*export|.* export .*import)")],
  [
    "export",
    anyWord(`export\\w*, terug ?(ge)?lever\\w*, terug, inje[ck]t\\w*, return(ed)?, retour\\w*, \\w*einspeis\\w*,
       eingespeist\\w*, feed ?in, fed in, invoeding, ingevoed, to (the )?grid, (naar|aan) (het )?net, grid out, sold,
       sell, surplus, verkoop, verkocht, (ruck)?lieferung, abgabe, odn, 2 (8|29) \\d`),
  ],
  [
    "import",
    anyWord(`import\\w*, (net)?levering, geleverd\\w*, (net)?afname, afgenomen, offtake, \\w*bezug, bezogen\\w*,
       soutir\\w+, prelev\\w+, from (the )?grid, van (het )?net, grid (in|consumption|usage|use), purchased?,
       bought, buy, delivered, inkoop, ingekocht, ldn, 1 (8|29) \\d`),
  ],
  ["net", anyWord("net(to)?( (consumption|usage|load|demand|verbruik))?, nettoverbr\\w+")],
  ["heatPump", anyWord("heat ?pumps?, warmtepomp\\w*, wa(e)?rmepumpe\\w*, pompes? a chaleur")],
  [
    "electricCar",
    anyWord("evs?, (electric )?(cars?|vehicles?), elektrische autos?, e ?autos?, laadpa+l\\w*, wallbox, voitures?"),
  ],
  ["conventional", anyWord("conventional, conventioneel, konventionell\\w*, base ?load, basislast")],
  [
    "pv",
    anyWord(`pv\\d?, pv(erzeugung|opwek|productie)\\w*, solar\\w*, solaire, zon, zonne\\w+, photovolta\\w+, inverter,
       omvormer`),
  ],
  ["wind", anyWord("wind\\w*, eolien\\w*")],
  [
    "production",
    anyWord(`(energie|stroom|strom)?produ[ck]\\w+, produit\\w*, geproduceerd\\w*, generat\\w+, opwek\\w*,
       opgewekt\\w*, \\w*erzeug\\w+, yield, opbrengst, \\w*ertrag`),
  ],
  [
    "demand",
    anyWord(`demande?, loads?, vraag, \\w*bedarf, last, (house|home|total|gross) consumption, (haus|gesamt)verbrauch`),
  ],
  [
    "consumption",
    anyWord("consum\\w+, consomm\\w+, conso, \\w*verbruik\\w*, \\w*verbrauch\\w*, usage, used?, gebruik"),
  ],
  ["net", anyWord("grid, netz\\w*, reseau")],
];

/** What the words of a label say that its numbers are. */
export function roleOf(words: string, unit: Unit | undefined = unitIn(words)): Role {
  const dimension = unit?.dimension;
  if (GAS.test(words) || (dimension === "volume" && !WATER.test(words))) return "gas";
  if (WATER.test(words) && (dimension === "volume" || !unit)) return "water";
  if (NOT_A_QUANTITY.test(words.replace(/\b15 ?min\b/, ""))) return "ignored";
  if (!unit && IDENTIFIER.test(words)) return "ignored";
  if (dimension === "price" || dimension === "foreignPrice" || PRICE.test(words)) return "price";
  if (dimension === "speed") return "windSpeed";
  if (dimension === "irradiance" || dimension === "irradiation") return "irradiance";
  if (dimension === "other" || (REACTIVE.test(words) && !dimension?.startsWith("reactive"))) return "ignored";
  const rules = isElectric(unit) ? FLOWS : [...WEATHER, ...FLOWS];
  return rules.find(([, pattern]) => pattern.test(words))?.[0] ?? "other";
}

/** The words without those that name the role. */
export function withoutRole(words: string, role: Role): string {
  const patterns = [...WEATHER, ...FLOWS].filter(([named]) => named === role || GENERAL.includes(named));
  return [...patterns.map(([, pattern]) => pattern), PRICE].reduce(
    (rest, pattern) => rest.replace(pattern, " "),
    words,
  );
}

/** Roles whose words also turn up beside those of another, as in "PV production". */
const GENERAL: Role[] = ["production", "demand", "consumption"];
