import { InputError, quote } from "../errors.ts";
import type { Study } from "./study.ts";

/** Each study loads on first use, so a worker pays only for the one that it runs. */
const studies = {
  household: () => import("./household/study.ts"),
  neighborhood: () => import("./neighborhood/study.ts"),
  municipality: () => import("./municipality/study.ts"),
  siting: () => import("./siting/study.ts"),
  deferral: () => import("./deferral/study.ts"),
};

export type StudyName = keyof typeof studies;
type Evaluate<Name extends StudyName> = Awaited<ReturnType<(typeof studies)[Name]>>["study"]["evaluate"];
export type OptionsOf<Name extends StudyName> = Parameters<Evaluate<Name>>[1];
export type ResultOf<Name extends StudyName> = Awaited<ReturnType<Evaluate<Name>>>;

export const studyNames: readonly string[] = Object.keys(studies);

export async function loadStudy(name: string): Promise<Study> {
  if (!studyNames.includes(name)) {
    throw new InputError(`There is no study ${quote(name)}. Choose one of: ${studyNames.join(", ")}.`, "study");
  }
  return (await studies[name as StudyName]()).study;
}
