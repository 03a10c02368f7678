import { InputError, listed, quote } from "../../errors.ts";
import { optionName, type ReadContext, unsettled } from "../context.ts";
import { type Channel, labelsOf, ownersOf, type Sheet } from "../layout/channels.ts";
import type { ColumnOption } from "../meaning/apply-options.ts";
import { bestOf, choose } from "../meaning/choose.ts";
import type { Role } from "../meaning/roles.ts";
import { isElectric } from "../meaning/units.ts";

const USES: Role[] = ["conventional", "heatPump", "electricCar"];
/** The roles that can say what a home takes, the surest first. */
const TAKING: Role[][] = [["import"], ["net"], ["demand", "consumption"], USES, ["other"]];

/** The channels from which a meter is made. */
export interface FlowChannels {
  /** Whether `taken` may be all demand, of which PV meets a part. Otherwise it is import, or signed net flow. */
  mayBeDemand: boolean;
  taken: Channel[];
  exported: Channel[];
  pv: Channel[];
}

/** Whether a channel may hold electric energy or power. */
export function isFlow(channel: Channel, ...roles: Role[]): boolean {
  return roles.includes(channel.role) && (channel.unit === undefined || isElectric(channel.unit));
}

/** The channels of a sheet that say most surely what is taken from the grid or used. */
function takingChannels(channels: readonly Channel[]): Channel[] {
  return (
    TAKING.map((roles) => channels.filter((channel) => isFlow(channel, ...roles))).find((found) => found.length > 0) ??
    []
  );
}

/** The homes in a sheet that has several. */
export function homesOf({ channels }: Sheet): string[] {
  const taking = bestOf(takingChannels(channels));
  // A column without an owner may be the total of the homes.
  const owners = ownersOf(taking).filter((owner) => owner !== "");
  return owners.length > 1 ? owners : [];
}

export function chooseFlows(sheets: Sheet[], context: ReadContext): FlowChannels {
  const all = sheets.flatMap((sheet) => sheet.channels);
  const has = (...roles: Role[]): boolean => all.some((channel) => isFlow(channel, ...roles));
  const take = (option: ColumnOption, ...roles: Role[]): Channel[] =>
    choose(sheets, (channel) => isFlow(channel, ...roles), option);
  assertOneHome(sheets);
  const metered = has("import", "net");
  // Production that is split by tariff, or stands beside import alone, is what the meter saw leave.
  const productionIsExport =
    !has("export") && all.some((channel) => isFlow(channel, "production") && (channel.tariff !== "" || has("import")));
  const exported =
    has("net") && !has("import") ? [] : take("exportColumn", productionIsExport ? "production" : "export");
  if (productionIsExport && exported[0]?.tariff === "") {
    context.warn(
      `${quote(exported[0].label)} is read as export. If it is all PV production, set ${optionName("pvColumn")}.`,
    );
  }
  const pvRole = has("pv") || productionIsExport ? "pv" : "production";
  if (metered) {
    if (has("import") && !has("export", "net", "pv", "production")) assertNoRival(all, context);
    const taken = sheets.flatMap((sheet) =>
      choose(
        [sheet],
        (channel) => isFlow(channel, takingChannels(sheet.channels)[0]?.role === "net" ? "net" : "import"),
        "importColumn",
      ),
    );
    return { mayBeDemand: false, taken, exported, pv: ifUnambiguous(() => take("pvColumn", pvRole)) };
  }

  const pv = take("pvColumn", pvRole);
  const taken = has("demand", "consumption")
    ? take("demandColumn", "demand", "consumption")
    : has("conventional")
      ? usesAsParts(sheets)
      : take("importColumn", "other");
  if (taken.length === 0) throw nothingTaken(sheets, all);
  const flows = { mayBeDemand: true, taken, exported, pv };
  warnOfAssumptions(flows, all, context);
  return flows;
}

/** For a file that does not say which column is import. */
function warnOfAssumptions({ taken, exported, pv }: FlowChannels, all: Channel[], context: ReadContext): void {
  const [{ role, label }] = taken;
  const cure = `If that is wrong, set ${optionName("importColumn")} and ${optionName("exportColumn")}.`;
  if (role === "other")
    context.warn(`${quote(label)} does not say what it is, and is read as electricity used. ${cure}`);
  if (role === "demand" && exported.length > 0 && pv.length === 0)
    context.warn(`Beside export, ${quote(label)} is read as import. ${cure}`);
  if (role === "consumption" && pv[0]?.role === "production" && exported.length === 0) {
    context.warn(`${listed([label, pv[0].label])} are read as all demand and all PV, and are netted. ${cure}`);
  }
  const read = new Set(taken.map((channel) => channel.label));
  const unread = all.filter((channel) => isFlow(channel, ...USES, "wind") && channel.unit && !read.has(channel.label));
  if (unread.length === 0) return;
  const options = `${optionName("demandColumn")} or ${optionName("pvColumn")}`;
  context.warn(`${listed(unread.map((channel) => channel.label))} left out. To count a column, add it to ${options}.`);
}

function assertOneHome(sheets: Sheet[]): void {
  for (const sheet of sheets) {
    const homes = homesOf(sheet);
    if (homes.length === 0) continue;
    throw unsettled(
      `${sheet.name} has columns for ${homes.length} homes or meters, and it is not clear which is meant. ` +
        `Run it as a batch to evaluate each, or name the columns in ${optionName("importColumn")}, or choose one.`,
      "select",
      `to one of ${listed(homes)}`,
    );
  }
}

/** Beside "verbruik", "levering" and "delivered" often mean export. */
function assertNoRival(channels: Channel[], context: ReadContext): void {
  const [taken, used] = (["import", "consumption"] as const).map((role) =>
    channels.find((channel) => isFlow(channel, role)),
  );
  if (!taken || !used || context.options.importColumn || !/lever|deliver/i.test(taken.label)) return;
  throw unsettled(
    `${taken.file}: either ${quote(taken.label)} or ${quote(used.label)} may be the import.`,
    "importColumn",
    `to the one that is, and ${optionName("exportColumn")} to the export`,
  );
}

/** For PV beside import and export, which the meter does not need. */
function ifUnambiguous(chosen: () => Channel[]): Channel[] {
  try {
    return chosen().filter(({ unit, vendor }) => unit !== undefined || vendor.unitFromSize);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Conventional demand, heat pumps and cars add up to demand. */
function usesAsParts(sheets: Sheet[]): Channel[] {
  const uses = USES.flatMap((role) => choose(sheets, (channel) => isFlow(channel, role), "demandColumn"));
  return uses.map((channel) => ({ ...channel, owner: "", phase: `${channel.role} ${channel.phase}` }));
}

function nothingTaken(sheets: Sheet[], all: Channel[]): InputError {
  return unsettled(
    `${sheets[0].name} has no column for import or demand, only ${listed(labelsOf(all))}. ` +
      "Add a file that has one, unless it is among these.",
    "importColumn",
    "to its name if it is",
  );
}
