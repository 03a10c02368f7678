import { InputError, listed } from "../errors.ts";
import { rounded } from "../format.ts";
import { endMs, isoInstant } from "../series/timeline.ts";
import { decodeText } from "./containers/text.ts";
import { type Document, unpack } from "./containers/unpack.ts";
import { NoStamps, ReadContext } from "./context.ts";
import type { Assembled, InputKind, ReadInput, Reading, SourceFile } from "./input.ts";
import { assemble, KIND_NAMES } from "./kinds/assemble.ts";
import { homesOf } from "./kinds/flow-channels.ts";
import { joinTables } from "./kinds/join-tables.ts";
import type { Sheet } from "./layout/channels.ts";
import { assertZone } from "./layout/clock.ts";
import { readTable } from "./layout/table.ts";
import { applyOptions } from "./meaning/apply-options.ts";
import { looksLikeNetwork } from "./networks/detect.ts";
import type { ReadOptions } from "./options.ts";
import { readEach, readSheets } from "./sheets.ts";

/** Enough of a file to see that it is no network, without decoding a year of readings. */
const NETWORK_HEAD_BYTES = 32_768;
const FIGURE_DECIMALS = 6;

type Read = Assembled & { formats: string[] };

/** Reads one input from its files. Without `kind` the content decides, and too many gaps are only warned of. */
export async function readInput(
  files: readonly SourceFile[],
  options: ReadOptions,
  kind?: InputKind,
): Promise<ReadInput> {
  return (await OpenInput.of(files, options)).read(kind);
}

/** The homes in a wide meter file, each with the read options that select it. Empty for a file of one home. */
export async function listHomes(
  files: readonly SourceFile[],
  options: ReadOptions,
): Promise<{ id: string; read: Partial<ReadOptions> }[]> {
  const homes = await OpenInput.of(files, options).then((input) => input.homes(), noHomes);
  return homes.map((id) => ({ id, read: { select: id } }));
}

/** The files of one input. Their cells and stamps are found once, however many homes are then read from them. */
export class OpenInput {
  readonly #names: string[];
  readonly #documents: Document[];
  /** Holds what finding the sheets had to tell, which every reading repeats. */
  readonly #context: ReadContext;
  #sheets: Promise<Sheet[]> | undefined;

  private constructor(names: string[], documents: Document[], options: ReadOptions) {
    this.#names = names;
    this.#documents = documents;
    this.#context = new ReadContext(options, true);
  }

  static async of(files: readonly SourceFile[], options: ReadOptions): Promise<OpenInput> {
    const names = files.map(({ name }) => name);
    return new OpenInput(names, await unpack(files), options);
  }

  homes(): Promise<string[]> {
    const { options } = this.#context;
    return this.#sheetsFor(options).then((sheets) => [...new Set(sheets.flatMap(homesOf))], noHomes);
  }

  async read(kind?: InputKind, select = this.#context.options.select): Promise<ReadInput> {
    const context = new ReadContext({ ...this.#context.options, select }, kind === undefined);
    const read = await this.#readAs(kind, context);
    return { input: read.input, reading: toReading(read, this.#names, context.notes), warnings: context.warnings };
  }

  async #readAs(kind: InputKind | undefined, context: ReadContext): Promise<Read> {
    const documents = this.#documents;
    const networks = documents.filter((document) => isNetwork(document, kind === "network"));
    if (kind === "network" || networks.length > 0)
      return readOneNetwork(networks.length > 0 ? networks : documents, kind, context);
    if (kind === "table") return readTables(documents, context);
    try {
      const sheets = await this.#sheetsFor(context.options);
      context.repeat(this.#context);
      return { ...assemble(sheets, kind, context), formats: sheets.map(({ format }) => format) };
    } catch (error) {
      if (kind !== undefined || !(error instanceof NoStamps)) throw error;
      context.warn(`${documents[0].name} has no stamps, so it can serve only where a study asks for a table.`);
      return readTables(documents, context);
    }
  }

  async #sheetsFor(options: ReadOptions): Promise<Sheet[]> {
    assertZone(options.timeZone, "timeZone");
    this.#sheets ??= readSheets(this.#documents, this.#context);
    return applyOptions(await this.#sheets, options);
  }
}

/** Reading the file reports its fault, as that of one profile. */
function noHomes(error: unknown): string[] {
  if (error instanceof InputError) return [];
  throw error;
}

function toReading({ input, figures, formats }: Read, files: string[], notes: string[]): Reading {
  const timeline = "timeline" in input ? input.timeline : undefined;
  return {
    kind: input.kind,
    format: [...new Set(formats)].join(", "),
    files,
    ...(timeline && {
      start: isoInstant(timeline.startMs),
      end: isoInstant(endMs(timeline)),
      timeZone: timeline.timeZone,
      stepMinutes: timeline.stepMinutes,
    }),
    ...Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, rounded(value, FIGURE_DECIMALS)])),
    notes,
  };
}

function isNetwork(document: Document, searchesAll: boolean): boolean {
  if (!("bytes" in document)) return false;
  const head = decodeText(document.bytes.subarray(0, NETWORK_HEAD_BYTES));
  return looksLikeNetwork(searchesAll || /^\s*[{%]/.test(head) ? decodeText(document.bytes) : head);
}

async function readOneNetwork(documents: Document[], kind: InputKind | undefined, context: ReadContext): Promise<Read> {
  const [document] = documents;
  if (kind && kind !== "network") {
    throw new InputError(
      `${document.name} holds a network, not ${KIND_NAMES[kind]}. Check that the files are not swapped.`,
    );
  }
  if (documents.length > 1)
    throw new InputError(`A network is one file, not ${listed(documents.map(({ name }) => name))}. Give one.`);
  if (!("bytes" in document)) {
    throw new InputError(
      `${document.name} is a workbook, not a network. Give a MATPOWER case, or the network as JSON.`,
    );
  }
  const { readNetwork } = await import("./networks/index.ts");
  const { network, format, notes, warnings } = readNetwork(document.name, decodeText(document.bytes));
  for (const note of notes) context.note(note);
  for (const warning of warnings) context.warn(warning);
  return { input: network, figures: {}, formats: [format] };
}

async function readTables(documents: Document[], context: ReadContext): Promise<Read> {
  const read = await readEach(documents, context, (grid) => ({ table: readTable(grid, context), format: grid.format }));
  const table = joinTables(
    read.map(({ table }) => table),
    documents[0].name,
  );
  context.note(`${table.length} rows, with the columns ${listed([...table.texts.keys()])}.`);
  return { input: table, figures: {}, formats: read.map(({ format }) => format) };
}
