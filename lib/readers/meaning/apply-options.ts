import { InputError, listed, quote } from "../../errors.ts";
import { optionName, unsettled } from "../context.ts";
import { type Channel, labelsOf, ownersOf, type Sheet } from "../layout/channels.ts";
import type { ReadOptions } from "../options.ts";
import type { Role } from "./roles.ts";
import { isElectric, unitNamed } from "./units.ts";
import { snakeCase, wordsOf } from "./words.ts";

const COLUMN_OPTIONS = {
  importColumn: { role: "import", replaces: ["import", "net"] },
  exportColumn: { role: "export", replaces: ["export"] },
  demandColumn: { role: "demand", replaces: ["demand", "consumption", "import", "export", "net"] },
  pvColumn: { role: "pv", replaces: ["pv", "production"] },
  priceColumn: { role: "price", replaces: ["price"] },
  windColumn: { role: "windSpeed", replaces: ["windSpeed"] },
  irradianceColumn: { role: "irradiance", replaces: ["irradiance"] },
} satisfies Record<string, { role: Role; replaces: Role[] }>;

export type ColumnOption = keyof typeof COLUMN_OPTIONS;

/** The sheets with the roles and units that the options set, and with the selected owner's channels alone. */
export function applyOptions(sheets: Sheet[], options: ReadOptions): Sheet[] {
  const selected = options.select === undefined ? sheets : selectOwner(sheets, options.select);
  const all = selected.flatMap((sheet) => sheet.channels);
  const named = new Map<Channel, Partial<Channel>>();
  const replaced = new Set<Role>();
  for (const option of Object.keys(COLUMN_OPTIONS) as ColumnOption[]) {
    const text = options[option];
    if (text === undefined) continue;
    const { role, replaces } = COLUMN_OPTIONS[option];
    const parts = channelsCalled(text, all, option);
    for (const [k, channels] of parts.entries()) {
      const change = parts.length > 1 ? { role, owner: "", phase: "", tariff: `part ${k}`, isNamed: true } : { role };
      for (const channel of channels) named.set(channel, change);
    }
    for (const other of replaces) replaced.add(other);
  }
  const changeOf = (channel: Channel): Partial<Channel> =>
    named.get(channel) ?? (replaced.has(channel.role) ? { role: "ignored" } : {});
  const settle = (channel: Channel): Channel => withUnit({ ...channel, ...changeOf(channel) }, options.unit);
  return selected.map((sheet) => ({ ...sheet, channels: sheet.channels.map(settle) }));
}

/** For each name in "A+B", the channels that go by it. */
function channelsCalled(text: string, all: Channel[], option: ColumnOption): Channel[][] {
  const isOneName = all.some((channel) => channel.label.includes("+") && isCalled(channel, text));
  return (isOneName ? [text] : text.split("+")).map((name) => {
    const found = all.filter((channel) => isCalled(channel, name));
    if (found.length > 0) return found;
    const partly = /\p{L}/u.test(name) ? all.filter(({ label }) => hasWords(label, name)) : [];
    if (labelsOf(partly).length === 1) return partly;
    const cause = `${all[0].file} has ${partly.length > 0 ? "more than one" : "no"} column ${quote(name)}.`;
    throw unsettled(cause, option, `to one of ${listed(labelsOf(partly.length > 0 ? partly : all))}`);
  });
}

function isCalled({ names }: Channel, name: string): boolean {
  return names.some((own) => wordsOf(own) === wordsOf(name));
}

function hasWords(text: string, part: string): boolean {
  return ` ${wordsOf(text)} `.includes(` ${wordsOf(part)} `);
}

function withUnit(channel: Channel, name: string | undefined): Channel {
  if (name === undefined) return channel;
  const unit = unitNamed(name);
  const isFlow = !["price", "windSpeed", "irradiance", "temperature"].includes(channel.role);
  const isOpen = channel.role === "other" && !channel.unit;
  if (unit.dimension === "price")
    return channel.role === "price" || isOpen ? { ...channel, role: "price", unit } : channel;
  return isFlow && (!channel.unit || isElectric(channel.unit)) ? { ...channel, unit } : channel;
}

/** Keeps what belongs to one owner, and what belongs to none. */
function selectOwner(sheets: Sheet[], name: string): Sheet[] {
  const wanted = snakeCase(name);
  const owners = [
    ...new Set(sheets.flatMap((sheet) => ownersOf(sheet.channels.filter(({ role }) => role !== "ignored")))),
  ];
  const matches = owners.includes(wanted) ? [wanted] : owners.filter((owner) => hasWords(owner, name));
  if (matches.length !== 1) {
    const count = matches.length === 0 ? "no" : "more than one";
    const cause = `${sheets[0].name} has ${count} home, country or station ${quote(name)}.`;
    if (owners.every((owner) => owner === ""))
      throw new InputError(`${cause} It names none, so leave out ${optionName("select")}.`, "read.select");
    throw unsettled(cause, "select", `to one of ${listed(owners.filter((owner) => owner !== ""))}`);
  }
  return sheets.map((sheet) => {
    const own = sheet.channels.filter(({ owner }) => owner === matches[0]);
    const shared = sheet.channels.filter(
      ({ owner, role }) => owner === "" && !own.some((channel) => channel.role === role),
    );
    return { ...sheet, channels: [...own, ...shared] };
  });
}
