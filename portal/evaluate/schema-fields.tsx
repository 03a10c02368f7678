import type { JSX } from "preact";
import { choicesOf, fieldText } from "../../lib/evaluation/field-values.ts";
import { alternatives, type FieldSchema, type Field as Leaf } from "../../lib/evaluation/fields.ts";
import { Field } from "../parts/field.tsx";
import { labelOf } from "../text.ts";
import type { Form } from "./draft.ts";

interface FieldsProps {
  form: Form;
  /** Where these fields sit in a request. */
  place: string;
  leaves: readonly Leaf[];
  /** The start of their paths that a heading already says. */
  group?: string;
}

export function SchemaFields({ form, place, leaves, group = "" }: FieldsProps): JSX.Element {
  return (
    <div class="fields">
      {leaves.map(({ path, schema }) => {
        const id = `${place}.${path}`;
        const fallback = schema.default === undefined || schema.default === null ? "" : fieldText(schema.default);
        return (
          <Field
            key={id}
            id={id}
            label={labelOf(path.slice(group.length))}
            hint={schema.description}
            placeholder={fallback}
            choices={choices(schema, fallback)}
            value={form.draft.texts[id] ?? ""}
            fault={form.faults[id]}
            onChange={(text) => form.change(({ texts }) => ({ texts: { ...texts, [id]: text } }))}
          />
        );
      })}
    </div>
  );
}

export function hasFault(form: Form, place: string, leaves: readonly Leaf[]): boolean {
  return leaves.some(({ path }) => form.faults[`${place}.${path}`] !== undefined);
}

function choices(schema: FieldSchema, fallback: string): [string, string][] | undefined {
  const members = alternatives(schema).filter(({ type }) => type !== "null");
  const lists = members.map((member) => (member.type === "boolean" ? [true, false] : choicesOf(member)));
  if (lists.some((list) => list.length === 0)) return undefined;
  const wording = (text: string): string => ({ true: "yes", false: "no" })[text] ?? text;
  const listed = lists.flat().map((choice): [string, string] => [String(choice), wording(String(choice))]);
  return [["", fallback ? `Default (${wording(fallback)})` : "Default"], ...listed];
}
