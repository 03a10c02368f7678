import type { JSX } from "preact";
import { Fault } from "./fault.tsx";

interface FieldProps {
  id: string;
  label: string;
  value: string;
  onChange(value: string): void;
  hint?: string;
  fault?: string;
  placeholder?: string;
  type?: "text" | "password" | "month";
  /** Value and label; with them the field is a list to choose from. */
  choices?: (readonly [string, string])[];
}

/** A labelled control with its hint, and its error beside it. */
export function Field({
  id,
  label,
  value,
  onChange,
  hint,
  fault,
  placeholder,
  type,
  choices,
}: FieldProps): JSX.Element {
  const shared = {
    id,
    value,
    "aria-invalid": fault !== undefined,
    "aria-describedby": [fault && `${id}-fault`, hint && `${id}-hint`].filter(Boolean).join(" ") || undefined,
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {choices ? (
        <select {...shared} onChange={(event) => onChange(event.currentTarget.value)}>
          {choices.map(([choice, text]) => (
            <option key={choice} value={choice}>
              {text}
            </option>
          ))}
        </select>
      ) : (
        <input
          {...shared}
          type={(type ?? "text") as "text"}
          placeholder={placeholder}
          autocomplete="off"
          spellcheck={false}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      )}
      <Fault id={`${id}-fault`} error={fault} />
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}
