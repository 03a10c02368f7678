import { InputError } from "../errors.ts";
import { kebab } from "../format.ts";
import type { ReadOptions } from "./options.ts";

const MAX_MESSAGES = 40;

/** The options of one reading, and what it has to tell. A message given twice is kept once. */
export class ReadContext {
  readonly options: ReadOptions;
  /** A file that is only looked at is reported on, however many gaps it has. */
  readonly onlyInspects: boolean;
  readonly #notes = new Set<string>();
  readonly #warnings = new Set<string>();

  constructor(options: ReadOptions, onlyInspects: boolean) {
    this.options = options;
    this.onlyInspects = onlyInspects;
  }

  /** What was recognised. */
  note(message: string): void {
    this.#notes.add(message);
  }

  /** What was assumed or repaired. */
  warn(message: string): void {
    this.#warnings.add(message);
  }

  repeat(earlier: ReadContext): void {
    for (const note of earlier.#notes) this.note(note);
    for (const warning of earlier.#warnings) this.warn(warning);
  }

  get notes(): string[] {
    return bounded(this.#notes);
  }

  get warnings(): string[] {
    return bounded(this.#warnings);
  }
}

/** A file that holds nothing to read, as opposed to one with a fault. Among others in an archive it is passed over. */
export class UnusableFile extends InputError {}

/** A table of numbers without dates. It can serve where a study asks for a table. */
export class NoStamps extends UnusableFile {}

/** A read option as both kinds of user know it: "dateOrder (--date-order)". */
export function optionName(option: keyof ReadOptions): string {
  return `${option} (--${kebab(option)})`;
}

/** A message with the flags of one of a study's inputs: "unit (--prices-unit)". */
export function withFlagsOf(role: string, message: string): string {
  return message.replace(/(?<=\w \(--)(?=[a-z-]+\))/g, `${kebab(role)}-`);
}

/** An error that one read option settles. `cure` continues "Set the read option …". */
export function unsettled(cause: string, option: keyof ReadOptions, cure: string): InputError {
  return new InputError(`${cause} Set the read option ${optionName(option)} ${cure}.`, `read.${option}`);
}

function bounded(messages: Set<string>): string[] {
  const rest = messages.size - MAX_MESSAGES;
  return [...messages].slice(0, MAX_MESSAGES).concat(rest > 0 ? [`And ${rest} more.`] : []);
}
