import type { JSX } from "preact";
import type { StudyDescription } from "../../lib/client/index.ts";
import { alternatives, type Field as Leaf, leafFields } from "../../lib/evaluation/fields.ts";
import { Disclosure } from "../parts/disclosure.tsx";
import { Field } from "../parts/field.tsx";
import { labelOf } from "../text.ts";
import type { Form } from "./draft.ts";
import { hasFault, SchemaFields } from "./schema-fields.tsx";

export function OptionsForm({ form, study }: { form: Form; study: StudyDescription }): JSX.Element {
  const leaves = leafFields(study.options);
  const common = study.commonOptions.flatMap((path) => leaves.filter((leaf) => leaf.path === path));
  const others = leaves.filter((leaf) => !common.includes(leaf));
  const groupOf = ({ path }: Leaf): string => path.slice(0, path.indexOf(".") + 1);
  return (
    <>
      <SchemaFields form={form} place="options" leaves={common} />
      <Disclosure summary="More options" opened={hasFault(form, "options", others)}>
        {[...new Set(others.map(groupOf))].map((group) => (
          <fieldset key={group}>
            <legend>{group ? labelOf(group.slice(0, -1)) : "General"}</legend>
            <SchemaFields
              form={form}
              place="options"
              group={group}
              leaves={others.filter((leaf) => groupOf(leaf) === group)}
            />
          </fieldset>
        ))}
      </Disclosure>
      <Sweep form={form} leaves={[...common, ...others]} />
    </>
  );
}

function Sweep({ form, leaves }: { form: Form; leaves: readonly Leaf[] }): JSX.Element {
  const { sweep } = form.draft;
  const plain = leaves.filter(({ schema }) =>
    alternatives(schema).some(({ type }) => type !== "array" && type !== "object"),
  );
  return (
    <Disclosure summary="Compare several values of one option" opened={form.faults.sweep !== undefined}>
      <div class="fields">
        <Field
          id="sweep-option"
          label="Option to vary"
          value={sweep.path}
          choices={[["", "None"], ...plain.map(({ path }) => [path, labelOf(path)] as const)]}
          onChange={(path) => form.change(() => ({ sweep: { ...sweep, path } }))}
        />
        <Field
          id="sweep"
          label="Values to compare"
          hint="Such as: 5, 10, 15. Each is a scenario."
          value={sweep.values}
          fault={form.faults.sweep}
          onChange={(values) => form.change(() => ({ sweep: { ...sweep, values } }))}
        />
      </div>
    </Disclosure>
  );
}
