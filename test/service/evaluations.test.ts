import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Api } from "../../lib/api/api.ts";
import { routeTable } from "../../lib/api/routes.ts";
import { evaluate } from "../../lib/evaluation/evaluate.ts";
import { studyNames } from "../../lib/studies/index.ts";
import { meter, PRICES, problemOf, REQUEST, useService } from "./service.ts";

const service = useService();

describe("an evaluation", () => {
  test("gives the library's answer from text, base64 and an upload, and each is billed", async () => {
    const { client } = await service.newTenant({ pricesMicroEur: { household: 1500 } });
    const { result } = await evaluate(REQUEST);
    expect(result.yieldEur).toBeGreaterThan(0);
    const [upload] = await client.upload([{ name: "prijzen é+.csv", data: PRICES }]);
    for (const prices of [{ text: PRICES }, { base64: btoa(PRICES) }, upload]) {
      const answer = await client.evaluate({ ...REQUEST, inputs: { ...REQUEST.inputs, prices } });
      expect(answer.result).toEqual(result);
      expect(service.faultsAgainst(["components", "schemas", "HouseholdResult"], answer.result)).toBeUndefined();
    }
    const line = { evaluations: 3, amountMicroEur: 4500 };
    expect(await client.usage()).toMatchObject({ ...line, studies: [{ study: "household", ...line }], days: [line] });
    expect(await (await client.usageCsv()).text()).toMatch(/household,3,0.0045,4500/);
  });

  test("cannot name an upload that has no content", async () => {
    const { client } = await service.newTenant();
    await expect(client.upload([{ name: "prices.csv", body: PRICES }])).rejects.toThrow(/"prices.csv".*Give "data"/);
  });

  test("of a neighborhood is answered at once too, at that study's price", async () => {
    const { client } = await service.newTenant({ pricesMicroEur: { neighborhood: 250_000 } });
    const { files, documents } = await client.example("neighborhood");
    const request = documents["request.json"];
    const profile = files.find(({ name }) => name === request.inputs.profile);
    const { result } = await client.evaluate({ ...request, inputs: { profile } });
    expect(service.faultsAgainst(["components", "schemas", "NeighborhoodResult"], result)).toBeUndefined();
    expect((await client.usage()).amountDueEur).toBe(0.25);
  });

  test("is billed once under an idempotency key, also when its report is asked for later", async () => {
    const { client, call } = await service.newTenant();
    const first = await client.evaluate(REQUEST, { idempotencyKey: "k" });
    const reordered = { inputs: REQUEST.inputs, study: "household" };
    const again = await call("POST", "/v1/evaluations?report=true", reordered, { "idempotency-key": "k" });
    expect(again.headers.get("idempotent-replayed")).toBe("true");
    expect(await again.json()).toEqual({ ...first, report: expect.stringMatching(/^<!doctype html>.*<svg/s) });
    const other = { ...REQUEST, options: { battery: { capacityKwh: 3 } } };
    await expect(client.evaluate(other, { idempotencyKey: "k" })).rejects.toMatchObject({ status: 409 });
    expect((await client.usage()).evaluations).toBe(1);
  });

  test("is free when it is wrong, slow, only quoted or over quota", async () => {
    const { client, call } = await service.newTenant({ monthlyQuota: 1 });
    const refused = (request) => problemOf(call("POST", "/v1/evaluations", { ...REQUEST, ...request }));
    expect(await refused({ options: { battery: { capacity: 5 } } })).toMatchObject({
      status: 400,
      field: "options.battery.capacity",
      detail: expect.stringContaining("capacityKwh"),
    });
    const broken = { ...REQUEST.inputs, meter: { text: PRICES, name: "notes.txt" } };
    expect(await refused({ inputs: broken })).toMatchObject({ status: 400, field: "inputs.meter" });
    const slow = { ...REQUEST, options: { solver: "highs" } };
    expect(await refused(slow)).toMatchObject({ status: 422, detail: expect.stringContaining("POST /v1/batches") });
    expect(await client.quoteEvaluation(slow)).toMatchObject({
      pace: "slow",
      amountMicroEur: 10_000,
      withinQuota: true,
    });
    expect(await (await call("POST", "/v1/evaluations", { ...REQUEST, dryRun: true })).json()).toMatchObject({
      pace: "quick",
    });
    expect((await call("POST", "/v1/evaluations?dryrun=true", REQUEST)).status).toBe(400);
    await client.evaluate(REQUEST);
    expect(await refused({})).toMatchObject({ status: 402, kind: "quota-exceeded" });
    expect(await client.usage()).toMatchObject({ evaluations: 1, quota: { reserved: 0, remaining: 0 } });
  });

  test("is free when its answer is too large to be delivered", async () => {
    const { client } = await service.newTenant();
    const row = (i) => `${new Date(Date.UTC(2016, 11, 31, 23, 15 * i)).toISOString()},0.1234,0.0567\n`;
    const data = `timestamp,import_kwh,export_kwh\n${Array.from({ length: 96 * 365 * 6 }, (_, i) => row(i)).join("")}`;
    const [years] = await client.upload([{ name: "six-years.csv", data }]);
    const options = { includeSchedule: true, control: { strategy: "self-consumption" } };
    await expect(client.evaluate({ study: "household", inputs: { meter: years }, options })).rejects.toMatchObject({
      status: 413,
      message: expect.stringContaining("POST /v1/batches"),
    });
    expect(await client.usage()).toMatchObject({ evaluations: 0, quota: { reserved: 0 } });
  });

  test("is free when it comes too late to be delivered", async () => {
    const { client, key } = await service.newTenant();
    const request = {
      rawPath: "/v1/evaluations",
      rawQueryString: "",
      headers: { authorization: `Bearer ${key}` },
      body: JSON.stringify(REQUEST),
      requestContext: { requestId: "late", http: { method: "POST" } },
    };
    const { reply } = await new Api(service.stack.cloud).answer(request, Date.now());
    expect(JSON.parse(reply.body)).toMatchObject({ status: 422, detail: expect.stringContaining("took too long") });
    expect(await client.usage()).toMatchObject({ evaluations: 0, quota: { reserved: 0 } });
  });
});

test("no route opens a path or a URL", async () => {
  const { call } = await service.newTenant();
  const folder = mkdtempSync(join(tmpdir(), "wattworth-"));
  const path = join(folder, "prices.csv");
  writeFileSync(path, PRICES);
  const serve = vi.fn((_request, response) => response.end(PRICES));
  const server = createServer(serve).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close();
    rmSync(folder, { recursive: true });
  });
  const url = `http://127.0.0.1:${server.address().port}/prices.csv`;
  for (const prices of [path, url, [path], { path }, { url }, { upload: path }, { upload: url }]) {
    const request = { study: "household", inputs: { prices } };
    const bodies = { evaluations: request, batches: request, inspections: { input: prices } };
    for (const [route, body] of Object.entries(bodies)) {
      expect((await problemOf(call("POST", `/v1/${route}`, body))).status).toBe(prices.upload ? 404 : 400);
    }
  }
  expect(serve).not.toHaveBeenCalled();
});

test("an upload link is bound to its tenant, a size and a quarter of an hour, and writes once", async () => {
  const { id, call } = await service.newTenant();
  const { uploads } = await (await call("POST", "/v1/uploads", { files: [{ sizeBytes: 3 }, { sizeBytes: 0 }] })).json();
  for (const link of uploads) {
    const { pathname, searchParams } = new URL(link.url);
    expect(pathname.endsWith(`/uploads/${id}/${link.id}`)).toBe(true);
    expect(searchParams.get("X-Amz-SignedHeaders")).toBe("content-length;host;if-none-match");
    expect(searchParams.get("X-Amz-Expires")).toBe("900");
  }
  const put = async (headers) =>
    (await fetch(uploads[0].url, { method: "PUT", headers, body: Buffer.from("abc") })).status;
  const headers = { ...uploads[0].headers, "content-type": "application/octet-stream" };
  expect([await put(headers), await put(headers), await put({ "content-type": "text/csv" })]).toEqual([200, 412, 403]);
});

test("the portal's routes describe the studies, give an example and inspect it, all for free", async () => {
  const { client } = await service.newTenant({ pricesMicroEur: { household: 7 } });
  const { studies, readOptions } = await client.studies();
  expect(studies.map(({ name }) => name)).toEqual(studyNames);
  expect(studies[0]).toMatchObject({ priceMicroEur: 7, options: { properties: { battery: expect.anything() } } });
  expect(readOptions.properties).toHaveProperty("timeZone");
  const { files, documents } = await client.example("household");
  const { text } = files.find(({ name }) => name === documents["request.json"].inputs.prices);
  expect(await client.inspect({ input: { text } })).toMatchObject({
    reading: { kind: "prices" },
    chart: { type: "lines" },
  });
  await expect(client.example("houses")).rejects.toMatchObject({ status: 404 });
  await expect(client.example("household", 20)).rejects.toMatchObject({ status: 413, field: "query.count" });
  expect((await client.usage()).evaluations).toBe(0);
});

test("the health check answers HEAD, and a listed origin may send a key", async () => {
  expect((await fetch(`${service.stack.url}/health`, { method: "HEAD" })).status).toBe(200);
  const preflight = (origin) => fetch(`${service.stack.url}/v1/batches`, { method: "OPTIONS", headers: { origin } });
  const [listed, other] = [await preflight("http://localhost:3000"), await preflight("http://localhost:3001")];
  expect([listed.status, listed.headers.get("access-control-allow-headers")]).toEqual([
    204,
    expect.stringContaining("authorization"),
  ]);
  expect(other.headers.has("access-control-allow-origin")).toBe(false);
});

describe("a refusal is a problem document", () => {
  test("for every route without a valid key, but the two that are open", async () => {
    const { key } = await service.newTenant();
    for (const { method, path, open } of Object.values(routeTable)) {
      const url = service.stack.url + path.replace(/\{\w+\}/g, "0");
      for (const headers of open ? [{}] : [{}, { authorization: `Bearer ${key.slice(0, -4)}AAAA` }]) {
        const response = await service.fetch(url, { method, headers });
        expect([path, response.status]).toEqual([path, open ? 200 : 401]);
        expect(response.headers.has("www-authenticate")).toBe(!open);
      }
    }
  });

  test.each([
    ["an unknown route", 404, "GET", "/v1/nothing"],
    ["another method", 405, "PUT", "/v1/batches"],
    ["malformed JSON", 400, "POST", "/v1/batches", '{ "study": '],
    ["no body", 400, "POST", "/v1/evaluations"],
    ["a body that is no object", 400, "POST", "/v1/batches", "null"],
    ["an unknown study", 400, "POST", "/v1/evaluations", { study: "constructor" }],
    ["a form", 415, "POST", "/v1/evaluations", "study=household", { "content-type": "text/plain" }],
    ["a long body", 413, "POST", "/v1/evaluations", " ".repeat(5_000_001)],
    ["an upload past the limit", 400, "POST", "/v1/uploads", { files: [{ sizeBytes: 2 ** 31 }] }],
    ["a month that is none", 400, "GET", "/v1/usage?month=2027-13"],
    ["a cursor that is none", 400, "GET", "/v1/batches?cursor=next"],
    ["a long idempotency key", 400, "POST", "/v1/evaluations", REQUEST, { "idempotency-key": "k".repeat(256) }],
  ])("for %s", async (_name, ...[status, method, path, body, headers]) => {
    const { call } = await service.newTenant();
    const problem = await problemOf(call(method, path, body, headers));
    expect(problem.status).toBe(status);
    expect(problem.headers.allow).toBe(status === 405 ? "POST, GET" : undefined);
  });

  test.each([
    ["/v1/uploads", { count: 2 }, '"sizeBytes": 1234'],
    ["/v1/batches", { manifest: REQUEST }, "the manifest itself"],
  ])("that shows the body which %s takes, even if JSON comes as plain text", async (path, body, cure) => {
    const { call } = await service.newTenant();
    const problem = await problemOf(call("POST", path, body, { "content-type": "text/plain;charset=UTF-8" }));
    expect(problem).toMatchObject({ status: 400, detail: expect.stringContaining(cure) });
  });

  test("for a fault of ours, whose log line has the tenant but no key and no meter data", async () => {
    const { id, key, call } = await service.newTenant();
    const inputs = { ...REQUEST.inputs, meter: { text: meter(0.987654), name: "Private Street 1" } };
    await call("POST", "/v1/evaluations", JSON.stringify({ ...REQUEST, inputs }).replace('"study"', "0.987654"));
    service.stack.intercept = ({ target }) =>
      target.startsWith("receipts/") ? { status: 403, code: "AccessDenied" } : undefined;
    const { status, requestId } = await problemOf(call("POST", "/v1/evaluations", { ...REQUEST, inputs }));
    expect(status).toBe(500);
    const line = await vi.waitFor(() => JSON.parse(service.log.find((one) => one.includes(requestId))));
    expect(line).toMatchObject({ level: "ERROR", tenant: id, operation: "evaluate", fault: { name: "AccessDenied" } });
    for (const secret of [key.slice(-43), "0.987654", "Private Street"])
      expect(service.log.join()).not.toContain(secret);
  });
});

test("the OpenAPI document has every route and every study, and can tell a wrong response", () => {
  const { openapi, paths, components } = service.openApi;
  expect(openapi).toBe("3.1.0");
  for (const [id, { method, path }] of Object.entries(routeTable))
    expect(paths[path][method.toLowerCase()].operationId).toBe(id);
  const names = Object.keys(components.schemas).map((name) => name.toLowerCase());
  for (const study of studyNames) expect(names).toEqual(expect.arrayContaining([`${study}options`, `${study}result`]));
  for (const [, target] of JSON.stringify(service.openApi).matchAll(/"\$ref":"([^"]+)"/g)) {
    expect(components.schemas).toHaveProperty([target.replace("#/components/schemas/", "")]);
  }
  expect(service.faultsAgainst(["components", "schemas", "Batch"], { id: "a", status: "asleep" })).toBeDefined();
  expect(service.faultsAgainst(["components", "schemas", "EvaluationRequest"], REQUEST)).toBeUndefined();
});
