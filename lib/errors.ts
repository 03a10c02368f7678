/** Bad input: the message names the file, row or option, and the cure. Never worth a retry. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** Where in the request the fault lies, such as `options.battery.capacityKwh` or `inputs.meter`. */
  readonly field: string | undefined;

  constructor(message: string, field?: string) {
    super(message);
    this.field = field;
  }
}

/** A computed answer failed its own verification, so it is withheld. The fault is ours, and repeats on a retry. */
export class CheckError extends Error {
  override readonly name = "CheckError";
}

/** Tells the user what was assumed, repaired or left out. */
export type Warn = (message: string) => void;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Users' text for use inside a message: quoted, on one line and of bounded length. */
export function quote(text: string, maxLength = 80): string {
  return JSON.stringify(text.length > maxLength ? `${text.slice(0, maxLength)}…` : text);
}

/** A list of bounded length for use inside a message, such as "a, b and 3 more". */
export function firstFew<T>(items: readonly T[], shown: number, textOf: (item: T) => string): string {
  const rest = items.length - shown;
  return items.slice(0, shown).map(textOf).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** Users' names for use inside a message: quoted, and no more than a few. */
export function listed(names: readonly string[]): string {
  return firstFew(names, 8, (name) => quote(name));
}

export function namesOf(items: readonly { name: string }[]): string {
  return firstFew(items, 6, ({ name }) => quote(name));
}

/** Runs `action`, and begins the message of its `InputError` with `place`. */
export function within<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`, error.field) : error;
  }
}
