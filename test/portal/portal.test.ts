import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { startLocalStack } from "../../infra/local/stack.ts";
import { evaluate } from "../../lib/evaluation/evaluate.ts";
import { loadStudy } from "../../lib/studies/index.ts";
import { homeText, pricesText } from "../support/homes.ts";
import { chromiumPath, LAUNCH_ARGUMENTS } from "./browser.ts";

if (!chromiumPath) {
  if (process.env.CI) throw new Error("The portal's tests need Chromium. Install it, or set CHROMIUM_PATH.");
  process.stderr.write("Skipped the portal's browser tests: no Chromium. Install it, or set CHROMIUM_PATH.\n");
}

const file = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

describe.skipIf(!chromiumPath)("the portal in Chromium", () => {
  let [stack, browser, page, troubles] = [];

  beforeAll(async () => {
    stack = await startLocalStack();
    browser = await chromium.launch({ executablePath: chromiumPath, args: LAUNCH_ARGUMENTS });
  });
  afterAll(() => Promise.all([browser?.close(), stack?.stop()]));

  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 375, height: 700 } });
    page.setDefaultTimeout(60_000);
    troubles = [];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (line) => /Content.Security.Policy/i.test(line.text()) && troubles.push(line.text()));
    page.on("request", (request) => new URL(request.url()).hostname === "127.0.0.1" || troubles.push(request.url()));
  });
  afterEach(async () => {
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
    await page.close();
    expect([...troubles, ...stack.denied]).toEqual([]);
  });

  const button = (name) => page.getByRole("button", { name, exact: true });
  const faultOf = (label) =>
    page.locator(".field", { has: page.getByLabel(label, { exact: true }) }).getByRole("alert");

  async function signIn(key, route = "") {
    const response = await page.goto(`${stack.url}/${route}`);
    await page.getByLabel("API key").fill(key);
    await page.keyboard.press("Enter");
    return response;
  }

  async function addFiles(...homes) {
    await page.getByLabel("Meter (optional)").setInputFiles(homes);
    await page.getByLabel("Prices (optional)").setInputFiles(file("prices.csv", pricesText()));
    await button("Remove prices.csv").waitFor();
    await button(`Remove ${homes[0].name}`).waitFor();
  }

  async function download(name) {
    const [saved] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
    return readFileSync(await saved.path(), "utf8");
  }

  test("a wrong key is refused beside its field, under a strict content security policy", async () => {
    const response = await signIn("not-a-key");
    expect(await faultOf("API key").textContent()).toMatch(/key/i);
    expect(await page.getByRole("navigation").count()).toBe(0);
    expect(response.headers()["content-security-policy"]).toMatch(
      /^default-src 'none'; script-src 'self'; style-src 'self'/,
    );
  });

  test("a household goes from upload to verdict, and is billed once", async () => {
    await signIn(stack.keys[0]);
    await page.getByRole("link", { name: /^Home battery/ }).press("Enter");
    await addFiles(file("home.csv", homeText(1)));
    await page.locator(".chosen svg.narrow").nth(1).waitFor();
    expect(await page.locator(".chosen .facts").first().textContent()).toContain("60 minutes");

    await page.getByLabel("Battery capacity (kWh)", { exact: true }).fill("-8");
    expect(await faultOf("Battery capacity (kWh)").textContent()).toMatch(/too small/i);
    expect(await button("Evaluate").isDisabled()).toBe(true);
    await page.getByLabel("Battery capacity (kWh)", { exact: true }).fill("8");
    await page.getByText(/^1 evaluation: €/).waitFor();
    await button("Evaluate").press("Enter");

    const inputs = { meter: { text: homeText(1) }, prices: { text: pricesText() } };
    const direct = await evaluate({ study: "household", inputs, options: { battery: { capacityKwh: 8 } } });
    const { verdict } = (await loadStudy("household")).present(direct.result, direct.options);
    expect(await page.locator(".verdict").textContent()).toBe(verdict);
    expect(await download("Download report")).toMatch(/^<!doctype html>/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);

    await page.getByRole("link", { name: "Usage" }).click();
    await page.getByText("Amount due").waitFor();
    expect(await page.locator(".figures dd").first().textContent()).toBe("1");
  });

  test("a batch with one bad file ends, shows markup in a name as text, and can be downloaded and erased", async () => {
    const name = "<img src=x onerror=alert(1)>";
    await signIn(stack.keys[1], "#/studies/household");
    await addFiles(file("good.csv", homeText(1)), file(`${name}.csv`, "not a meter"), file("other.csv", homeText(2)));
    await page.locator(".chosen", { hasText: name }).getByRole("alert").waitFor();
    await page.getByText(/^3 evaluations: €/).waitFor();
    await button("Start batch").click();

    await page.getByText("Completed: 2 of 3 succeeded, 1 failed").waitFor();
    expect(await page.getByRole("row", { name: /Failed/ }).textContent()).toContain(name);
    expect(await page.locator("article.report").textContent()).toContain(name);
    expect(await page.locator("img").count()).toBe(0);
    expect(await download("CSV for Dutch Excel")).toMatch(
      /^\uFEFFprofile;scenario;status;.*\r\ngood;default;succeeded;\d+,\d/,
    );

    await page.getByRole("link", { name: "Open report" }).first().click();
    await page.getByText("How each file was read").waitFor();
    await page.getByRole("link", { name: "Batches" }).click();
    await page.getByRole("link", { name: /good\.csv and 2 more/ }).click();
    page.once("dialog", (dialog) => dialog.accept());
    await button("Erase batch").click();
    await page.getByText("No batches yet").waitFor();
  });

  test("a file of many homes runs as a batch once the file beside it is removed", async () => {
    const rows = homeText(1).trim().split("\n").slice(1);
    const wide = ["time,h1_kwh,h2_kwh", ...rows.map((row) => `${row.split(",")[0]},0.2,0.3`)].join("\n");
    await signIn(stack.keys[0], "#/studies/household");
    await addFiles(file("street.csv", wide), file("home.csv", homeText(1)));
    await page.getByText("It holds 2 homes").waitFor();
    await button("Remove home.csv").click();
    await button("Remove home.csv").waitFor({ state: "detached" });
    await page.getByText(/^2 evaluations: €/).waitFor();
    expect(await button("Start batch").isEnabled()).toBe(true);
  });

  test("an example with values to compare runs as a batch, which can be cancelled", async () => {
    const { promise: held, resolve: release } = Promise.withResolvers();
    stack.intercept = (call) => (call.caller.startsWith("evaluate") ? held : undefined);
    await signIn(stack.keys[1], "#/studies/household");
    await button("Try an example").click();
    await page.getByText(/^1 evaluation: €/).waitFor();
    await page.getByText("Compare several values").press("Enter");
    await page.getByLabel("Option to vary").selectOption("battery.capacityKwh");
    await page.getByLabel("Values to compare").fill("5, 10");
    await page.getByText(/^2 evaluations: €/).waitFor();
    await button("Start batch").click();
    await button("Cancel batch").click();
    await page
      .getByText(/^Cancell/)
      .first()
      .waitFor();
    release();
    expect(
      await page
        .getByText(/^Cancelled/)
        .first()
        .textContent(),
    ).toMatch(/^Cancelled/);
  });
});
