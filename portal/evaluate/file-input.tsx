import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { StudyDescription } from "../../lib/client/index.ts";
import { leafFields } from "../../lib/evaluation/fields.ts";
import type { Account } from "../account.ts";
import { useAction } from "../hooks.ts";
import { Disclosure } from "../parts/disclosure.tsx";
import { Fault } from "../parts/fault.tsx";
import { labelOf } from "../text.ts";
import { type Form, settingsAt, type Uploaded } from "./draft.ts";
import { FileReading } from "./file-reading.tsx";
import { hasFault, SchemaFields } from "./schema-fields.tsx";

interface FileInputProps {
  account: Account;
  study: StudyDescription;
  name: string;
  form: Form;
  onHomes(count: number): void;
}

/** Past this many files, each is read only on request. */
const READ_AT_ONCE = 10;

/** One input of a study: a place to drop files, and how each was read. */
export function FileInput({ account: { client, catalog }, study, name, form, onHomes }: FileInputProps): JSX.Element {
  const { kind, required, description } = study.inputs[name];
  const varies = name === Object.keys(study.inputs)[0];
  const files = form.draft.files[name] ?? [];
  const groups = varies && !form.draft.joined ? files.map((file) => [file]) : [files].filter((all) => all.length > 0);
  const [over, setOver] = useState(false);
  const [needsOption, setNeedsOption] = useState(false);
  const uploading = useAction();
  const edit = (update: (files: Uploaded[]) => Uploaded[]): void =>
    form.change((draft) => ({ files: { ...draft.files, [name]: update(draft.files[name] ?? []) } }));
  const add = (chosen: FileList | null | undefined): void => {
    const list = [...(chosen ?? [])];
    if (list.length > 0) uploading.run(() => client.upload(list).then((added) => edit((all) => [...all, ...added])));
  };
  const dragging = (isOver: boolean) => (event: DragEvent) => {
    event.preventDefault();
    setOver(isOver);
    if (event.type === "drop") add(event.dataTransfer?.files);
  };
  const [place, leaves] = [`read.${name}`, leafFields(catalog.readOptions)];
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: dropping is a shortcut for the file field inside
    <div
      class={over ? "drop over" : "drop"}
      onDragOver={dragging(true)}
      onDragLeave={dragging(false)}
      onDrop={dragging(false)}
    >
      <label for={`inputs.${name}`}>{labelOf(name) + (required ? "" : " (optional)")}</label>
      <p class="hint">{description.replace(/\.?$/, ".")} Drop files here, or choose them.</p>
      <input
        id={`inputs.${name}`}
        type="file"
        multiple
        onChange={({ currentTarget }) => {
          add(currentTarget.files);
          currentTarget.value = "";
        }}
      />
      {uploading.busy && <p role="status">Uploading…</p>}
      <Fault error={uploading.error ?? form.faults[`inputs.${name}`]} />
      {varies && files.length > 1 && <Grouping form={form} />}
      {groups.map((group, i) => (
        <div class="chosen" key={group.map(({ upload }) => upload).join()}>
          {group.map((file) => (
            <header key={file.upload}>
              <strong>{file.name}</strong>
              <button
                type="button"
                class="plain"
                aria-label={`Remove ${file.name}`}
                onClick={() => edit((all) => all.filter((one) => one !== file))}
              >
                Remove
              </button>
            </header>
          ))}
          <FileReading
            client={client}
            request={{ input: group, kind, read: settingsAt(form.draft, place, catalog.readOptions) }}
            alone={groups.length === 1}
            eager={i < READ_AT_ONCE}
            onRead={({ homes, field }) => {
              if (varies && groups.length === 1) onHomes(homes);
              if (field?.startsWith("read.")) setNeedsOption(true);
            }}
          />
        </div>
      ))}
      {files.length > 0 && (
        <Disclosure summary="Read it differently" opened={needsOption || hasFault(form, place, leaves)}>
          <SchemaFields form={form} place={place} leaves={leaves} />
        </Disclosure>
      )}
    </div>
  );
}

function Grouping({ form }: { form: Form }): JSX.Element {
  const choice = (joined: boolean, label: string): JSX.Element => (
    <label class="choice">
      <input
        type="radio"
        name="joined"
        checked={form.draft.joined === joined}
        onChange={() => form.change(() => ({ joined }))}
      />{" "}
      {label}
    </label>
  );
  return (
    <fieldset>
      <legend>These files are</legend>
      {choice(false, "each a profile of its own, in one batch")}
      {choice(true, "parts of one input, such as a file per year")}
    </fieldset>
  );
}
