import { InputError } from "../../errors.ts";
import type { Grid } from "../cells/grid.ts";
import { GridBuilder } from "../cells/grid-builder.ts";
import { EXCEL_EPOCH_MS, serialToMs } from "../cells/serial-date.ts";
import { UnusableFile } from "../context.ts";
import { LIMITS, pastLimit } from "../limits.ts";
import { printable } from "./unpack.ts";
import { walkXml, type XmlVisitor } from "./xml.ts";
import type { ZipEntry } from "./zip.ts";

const BUILT_IN_DATE_FORMATS = /^(1[4-9]|2[0-2]|4[5-7])$/;

type Walk = (path: string, visitor: XmlVisitor) => void;

interface Workbook {
  strings: string[];
  /** By a cell's style index. */
  isDateStyle: boolean[];
  /** The instant of serial date 0. */
  epochMs: number;
}

/** The visible sheets of a workbook, each read when it is called for. Date cells become ISO text. */
export function readWorkbook(name: string, entries: ZipEntry[]): (() => Grid)[] {
  const parts = new Map(entries.map((entry) => [entry.path.toLowerCase(), entry]));
  if (!parts.has("xl/workbook.xml")) {
    throw new UnusableFile(`${name} is an OpenDocument or binary workbook. Save it as xlsx or CSV.`);
  }
  const walk: Walk = (path, visitor) => {
    const part = parts.get(path.toLowerCase());
    if (part) walkXml(name, part.read(), visitor);
  };
  const { sheets, epochMs } = readContents(walk);
  if (sheets.length > LIMITS.files) throw pastLimit(name, LIMITS.files, "sheets");
  if (sheets.length === 0) throw new InputError(`${name} is a workbook without a visible sheet.`);
  const workbook = { strings: readStrings(walk), isDateStyle: readDateStyles(walk), epochMs };
  return sheets.map(({ title, path }) => () => {
    const builder = new GridBuilder(sheets.length > 1 ? `${name} (sheet ${printable(title)})` : name, "xlsx");
    walk(path, sheetVisitor(builder, workbook));
    return builder.build();
  });
}

function readContents(walk: Walk): { sheets: { title: string; path: string }[]; epochMs: number } {
  const paths = new Map<string, string>();
  walk("xl/_rels/workbook.xml.rels", {
    open: (_, { Id, Target = "" }) => paths.set(Id, Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`),
  });
  const sheets: { title: string; path: string }[] = [];
  let epochMs = EXCEL_EPOCH_MS;
  walk("xl/workbook.xml", {
    open(element, attributes) {
      if (element === "workbookPr" && /^(1|true)$/.test(attributes.date1904)) epochMs = Date.UTC(1904, 0, 1);
      if (element !== "sheet" || /hidden/i.test(attributes.state)) return;
      const [, id = ""] = Object.entries(attributes).find(([key]) => key.endsWith(":id")) ?? [];
      sheets.push({ title: attributes.name ?? "", path: paths.get(id) ?? "" });
    },
  });
  return { sheets, epochMs };
}

function readStrings(walk: Walk): string[] {
  const strings: string[] = [];
  let current = "";
  walk("xl/sharedStrings.xml", {
    close(element, text) {
      if (element === "t") current += text;
      if (element !== "si") return;
      strings.push(current);
      current = "";
    },
  });
  return strings;
}

function readDateStyles(walk: Walk): boolean[] {
  const codes = new Map<string, string>();
  const isDate: boolean[] = [];
  let inCellStyles = false;
  walk("xl/styles.xml", {
    open(element, { numFmtId, formatCode = "" }) {
      if (element === "numFmt") codes.set(numFmtId, formatCode.slice(0, 255).replace(/"[^"]*"|\\.|\[[^\]]{3,}\]/g, ""));
      if (element === "cellXfs") inCellStyles = true;
      if (element !== "xf" || !inCellStyles) return;
      const code = codes.get(numFmtId);
      isDate.push(code === undefined ? BUILT_IN_DATE_FORMATS.test(numFmtId) : /yy|dd|mm/i.test(code));
    },
    close(element) {
      if (element === "cellXfs") inCellStyles = false;
    },
  });
  return isDate;
}

/** Rows and cells may leave out their address, and empty ones may be absent. */
function sheetVisitor(builder: GridBuilder, { strings, isDateStyle, epochMs }: Workbook): XmlVisitor {
  let cell: Record<string, string> = {};
  let value = "";
  return {
    open(element, attributes) {
      if (element === "row" && attributes.r) builder.skipToRow(Number(attributes.r) - 1);
      if (element !== "c") return;
      cell = attributes;
      value = "";
    },
    close(element, text) {
      if (element === "v" || element === "t") value += text;
      if (element === "row") builder.endRow();
      if (element !== "c" || (value === "" && cell.r)) return;
      if (cell.r) builder.skipToColumn(columnOf(cell.r));
      if (cell.t === "s") builder.add(strings[Number(value)] ?? "");
      else if (cell.t === "b") builder.add(value === "1" ? "true" : "false");
      else if ((cell.t && cell.t !== "n") || value === "") builder.add(value);
      else builder.add(isDateStyle[Number(cell.s)] ? dateText(Number(value), epochMs) : Number(value));
    },
  };
}

function columnOf(address: string): number {
  let column = 0;
  for (let i = 0; address.charCodeAt(i) >= 65; i++) column = column * 26 + (address.charCodeAt(i) & 31);
  return column - 1;
}

function dateText(serial: number, epochMs: number): string | number {
  if (!(serial >= 0 && serial < 1e6)) return serial;
  const text = new Date(epochMs + serialToMs(serial)).toISOString();
  if (serial <= 1) return serial > 0.99999 ? "24:00:00" : text.slice(11, 19);
  return `${text.slice(0, 10)} ${text.slice(11, 19)}`;
}
