import { InputError, within } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import type { Network } from "../../grid/network.ts";
import { sumBy } from "../../numbers.ts";
import type { NetworkBuilder } from "./builder.ts";
import { isJson, looksLikeNetwork } from "./detect.ts";
import { readMatpower } from "./matpower/read.ts";
import { readPandapower } from "./pandapower/read.ts";
import { readPowerGridModel } from "./power-grid-model/read.ts";
import { isObject, parseJson } from "./row.ts";
import { readWattworth } from "./wattworth.ts";

export type { NetworkDocument } from "./document.ts";

const MAX_CHARACTERS = 50_000_000;

export interface ReadNetwork {
  network: Network;
  format: string;
  /** What was recognised. */
  notes: string[];
  /** What was assumed or left out. */
  warnings: string[];
}

/** Reads a network in any supported format. `name` is for messages only. */
export function readNetwork(name: string, text: string): ReadNetwork {
  return within(name, () => {
    if (text.length > MAX_CHARACTERS) throw new InputError("a network file may hold 50 MB. Split the network.");
    const [format, draft] = draftOf(text.replace(/^\uFEFF/, ""));
    const network = draft.build();
    return { network, format, notes: [inventory(network), ...draft.notes], warnings: draft.warnings };
  });
}

function draftOf(text: string): [format: string, draft: NetworkBuilder] {
  if (!isJson(text) && looksLikeNetwork(text)) return ["MATPOWER", readMatpower(text)];
  const outer = isJson(text) ? parseJson(text) : undefined;
  // The text that to_json returns is often saved through a second JSON writer.
  const json = typeof outer === "string" ? parseJson(outer) : outer;
  if (isObject(json)) {
    if (json._class === "pandapowerNet") return ["pandapower", readPandapower(json)];
    if ("is_batch" in json || "node" in json) return ["power-grid-model", readPowerGridModel(json)];
    if ("buses" in json || json.format === "wattworth-network") return ["Wattworth network", readWattworth(json)];
  }
  throw new InputError(
    "this is not a MATPOWER, pandapower, power-grid-model or Wattworth network. See docs/networks.md.",
  );
}

function inventory({ buses, branches, loads, generators, slacks }: Network): string {
  const named = sumBy(buses, (bus) => (bus.internal ? 0 : 1 + (bus.aliases?.length ?? 0)));
  const counts = [
    formatCount(named, "bus", "buses"),
    ...["line", "transformer"].map((type) => formatCount(branches.filter((one) => one.type === type).length, type)),
    formatCount(loads.length, "load"),
    formatCount(generators.length, "generator"),
    formatCount(slacks.length, "slack bus", "slack buses"),
  ];
  return `In service: ${counts.join(", ")}.`;
}
