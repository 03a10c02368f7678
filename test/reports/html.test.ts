import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { Reduction } from "../../lib/batches/reduction.ts";
import { batchReport, evaluationReport } from "../../lib/reports/html.ts";

const NAME = '</title></text></svg><img src=x onerror="go()"><script>go()</script>';
const [x, y] = [{ label: `Time (h) ${NAME}` }, { label: "Power (kW)" }];
const series = [
  { name: NAME, values: [1, null, -3] },
  { name: "Second", values: [2, 2, 2] },
];
const box = { name: NAME, min: 0, q1: 1, median: 2, q3: 3, max: 4 };
const rules = [{ axis: "y", value: 1, label: NAME }];
const nodes = [
  { x: 0, y: 0, mark: "source", label: NAME },
  { x: 1, y: 1, mark: "site" },
];
const charts = [
  { type: "lines", x, y, xValues: [0, 1, 2], series, rules },
  { type: "bars", y, categories: ["a", "b", "c"], series },
  { type: "bars", y, categories: [NAME, NAME, "c"], series, stacked: true },
  { type: "histogram", x, y, edges: [3, 3], counts: [2] },
  { type: "scatter", x, y, series: [{ name: NAME, x: [1, 2], y: [3, 4] }] },
  { type: "boxes", x, boxes: [box] },
  { type: "heatmap", x, y, legend: NAME, columns: [NAME, "b"], rows: [NAME], values: [[1, null]] },
  { type: "network", nodes, edges: [{ from: 0, to: 1, loadingShare: 1.2 }] },
].map((chart) => ({ ...chart, title: NAME, caption: NAME }));

const presentation = {
  verdict: NAME,
  figures: [{ label: NAME, value: NAME, note: NAME }],
  tables: [{ title: NAME, header: [NAME], rows: [[NAME]] }],
  charts,
  assumptions: [NAME],
};
const inputs = { meter: { kind: "meter", format: "CSV", files: [NAME], notes: [NAME] } };
const answer = { result: {}, options: { name: NAME }, inputs, warnings: [NAME] };
const reportOf = (shown) => evaluationReport({ title: "Study", present: () => shown }, answer);

test("users' text stays text in every part of a report, and nothing is loaded from elsewhere", async () => {
  const page = await reportOf(presentation);
  const { document } = parseHTML(page);
  expect(document.querySelectorAll("figure > svg.wide")).toHaveLength(charts.length);
  expect(document.querySelector(".verdict").textContent).toBe(NAME);
  expect(page).not.toMatch(/<(img|script|link)|NaN/);
  expect(document.querySelectorAll("[src], [href], [style], [onerror]")).toHaveLength(0);
});

test("a time axis shows the clock of its own zone, whatever the machine's", async () => {
  const xValues = [0, 6, 12].map((hours) => Date.UTC(2025, 6, 1, 4 + hours));
  const chart = { ...charts[0], x: { label: "Time", timeZone: "Asia/Tokyo" }, xValues };
  const { document } = parseHTML(await reportOf({ ...presentation, charts: [chart] }));
  const labels = document.querySelector("svg.wide").textContent;
  expect(labels).toContain("9 PM");
  expect(labels).not.toContain("6 AM");
});

test("a stack of one series still says what it is", async () => {
  const chart = { type: "bars", title: "Costs", y, categories: ["a"], series: [{ name: "Cables", values: [1] }] };
  const { document } = parseHTML(await reportOf({ ...presentation, charts: [chart, { ...chart, stacked: true }] }));
  expect([...document.querySelectorAll(".legend")].map((legend) => legend.textContent)).toEqual(["Cables"]);
});

test("a scatter plot of one point gives its place without trailing zeros", async () => {
  const chart = { ...charts[4], series: [{ name: "a", x: [31.08], y: [2] }] };
  const { document } = parseHTML(await reportOf({ ...presentation, charts: [chart] }));
  expect([...document.querySelectorAll("svg.wide text")].map((text) => text.textContent)).toContain("31.08");
});

test("options are listed as they were given", async () => {
  const options = { column: "a,b", storage: { buses: ["1,2", "3"] } };
  const page = await evaluationReport({ title: "Study", present: () => presentation }, { ...answer, options });
  const cells = [...parseHTML(page).document.querySelectorAll("details td")].map((cell) => cell.textContent);
  expect(cells).toEqual(["column", '"a,b"', "storage.buses", '["1,2", "3"]']);
});

test("a batch report stays under 2 MB however much there is to show", async () => {
  const indicators = Object.fromEntries(
    Array.from({ length: 32 }, (_, i) => [`i${i}`, { label: `Indicator ${i}`, unit: "kW" }]),
  );
  const values = Object.fromEntries(Object.keys(indicators).map((name, i) => [name, i * 1000.5]));
  const points = Array.from({ length: 1500 }, (_, i) => i);
  const table = { title: "Table", header: ["a"], rows: points.map(() => ["<".repeat(1000)]) };
  const scatter = { ...charts[4], series: [{ name: "a", x: points, y: points }] };
  const study = {
    title: "Study",
    indicators,
    summarize: () => ({}),
    presentBatch: () => ({ ...presentation, tables: Array(10).fill(table), charts: Array(10).fill(scatter) }),
  };
  const scenarios = Array.from({ length: 200 }, (_, i) => ({ id: `${i}`.padEnd(200, "<") }));
  const reduction = new Reduction(study, { study: "any", scenarios }, 2);
  for (let index = 0; index < 400; index++) {
    const ending =
      index < 200
        ? { status: "succeeded", row: { values }, warnings: Array(50).fill("<".repeat(9000)) }
        : { status: "failed", reason: "<".repeat(9000) };
    reduction.add({ index, profile: "<".repeat(200), scenario: scenarios[index % 200].id, ...ending });
  }
  const page = await batchReport(study, reduction.summary());
  expect(Buffer.byteLength(page)).toBeLessThan(2_000_000);
  expect(page).toContain("did not fit in this report");
});
