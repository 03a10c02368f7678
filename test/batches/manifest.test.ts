import { expect, test } from "vitest";
import { checkManifest, requireWithinLimit } from "../../lib/batches/check-manifest.ts";
import { requestFor } from "../../lib/batches/manifest.ts";
import { parseManifest } from "../../lib/batches/parse-manifest.ts";
import { loadStudy } from "../../lib/studies/index.ts";

const study = await loadStudy("household");
const head = { study: "household", inputs: { prices: "p.csv" }, options: { battery: { capacityKwh: 5, chargeKw: 2 } } };
const profiles = [
  { id: "a", inputs: { meter: "a.csv" } },
  { id: "b", options: { battery: { capacityKwh: 7 } } },
];
const parse = (manifest) => parseManifest(JSON.stringify(manifest, null, 2), "manifest.json");

function check(changes) {
  const manifest = parse({ ...head, profiles, ...changes });
  return () => checkManifest(study, manifest, manifest.profiles);
}

test("JSON Lines give the same manifest as one document, and a bad line is named", () => {
  const lines = [head, ...profiles].map((line) => JSON.stringify(line));
  expect(parseManifest(`\uFEFF${lines.join("\r\n\r\n")}\r\n`, "m.jsonl")).toEqual(parse({ ...head, profiles }));
  expect(() => parseManifest([...lines, '{"id":3}'].join("\n"), "m.jsonl")).toThrow(/^m\.jsonl, line 4: id/);
});

test("a profile's options win over a scenario's, and those over the manifest's", () => {
  const manifest = parse({ ...head, profiles, scenarios: [{ id: "big", options: { battery: { capacityKwh: 10 } } }] });
  const batteries = profiles.map((profile) => requestFor(manifest, manifest.scenarios[0], profile).options.battery);
  expect(batteries).toEqual([
    { capacityKwh: 10, chargeKw: 2 },
    { capacityKwh: 7, chargeKw: 2 },
  ]);
});

test("a fault that every profile shares is refused up front, and one profile's own is not", () => {
  expect(check({ scenarios: [{ id: "s", options: { batery: {} } }] })).toThrow(/Scenario "s".*"options\.battery"/);
  expect(check({ inputs: { price: "p.csv" } })).toThrow(/Did you mean "prices"/);
  expect(check({ profiles: [profiles[0], profiles[0]] })).toThrow(/Two profiles have the id "a"/);
  expect(check({ profiles: [{ id: "odd", options: { batery: {} } }, ...profiles] })).not.toThrow();
});

test("more than a million evaluations and a later format are refused", () => {
  const manifest = parse({ ...head, scenarios: [{ id: "a" }, { id: "b" }] });
  expect(() => requireWithinLimit(manifest, 500_000)).not.toThrow();
  expect(() => requireWithinLimit(manifest, 500_001)).toThrow(/1,000,002 evaluations/);
  expect(() => parse({ ...head, formatVersion: 2 })).toThrow(/upgrade/);
});
