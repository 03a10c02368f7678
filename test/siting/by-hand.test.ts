import { expect, test } from "vitest";
import { study } from "../../lib/studies/siting/study.ts";
import { line, network } from "../grid/networks.ts";
import { table } from "../grid/table.ts";
import { plan } from "./feeders.ts";

/** 1,500 kWp shines for one step of six hours behind a line of 1,000 kVA. */
const twoBuses = {
  network: network(2, [line(0, 1, 1e-7, 1e-7, { ratingKva: 1000 })]),
  days: table({ ghi_w_m2: [0, 0, 1000, 0], load_kw_1: [0, 0, 0, 0] }),
  pv: table({ bus: [1], kwp: [1500] }),
};
const EUR_PER_KW_STEP = 0.0626 * 6 * 365 * 20;

test("without curtailment, storage takes the 500 kW that the line cannot", async () => {
  const result = await plan(twoBuses, { curtailment: false, storage: { lossShare: 0 } });
  const investmentEur = 200 * 500 + (300 * 500 * 6) / 0.8 + 100_000;
  expect(result.sites).toMatchObject([{ bus: "1", kw: expect.closeTo(500, 2), kwh: expect.closeTo(3750, 2) }]);
  expect(result.costs?.investmentEur).toBeCloseTo(investmentEur, -1);
  expect(result.totalEur).toBeCloseTo(investmentEur - 1500 * EUR_PER_KW_STEP, -1);
  expect(result.costs?.totalWithoutStorageEur).toBeNull();
  expect(result.hostingCapacity).toMatchObject({ kwp: expect.closeTo(1000, 1), limitedBy: { element: 'line "0-1"' } });
  expect([result.withoutPlan.violations, result.acCheck.violations]).toEqual([1, 0]);
});

test("curtailing wins until storage costs less than the energy that it saves", async () => {
  // A kW for six hours earns 2,742 euros; storing it costs 200 + 7.5 kWh, and 200 as its part of the site.
  const [dear, cheap] = await Promise.all(
    [315, 310].map((eurPerKwh) => plan(twoBuses, { storage: { lossShare: 0, eurPerKwh } })),
  );
  expect(dear.sites).toEqual([]);
  expect(dear.curtailment.share).toBeCloseTo(1 / 3, 5);
  expect(dear.totalEur).toBeCloseTo(-1000 * EUR_PER_KW_STEP, -1);
  expect([cheap.storageKw, cheap.curtailment.share]).toEqual([expect.closeTo(500, 2), 0]);
});

test("curtailing at a price below zero is not put down to the network", async () => {
  const days = table({ ghi_w_m2: [0, 0, 500, 0], load_kw_1: [0, 0, 0, 0], price_eur_per_mwh: [50, 50, -20, 50] });
  const options = { storage: { buses: [] }, prices: { dailyMean: false } };
  const [priced, limited] = [await plan({ ...twoBuses, days }, options), await plan(twoBuses, options)];
  expect(study.present(priced, priced.options).verdict).toMatch(
    /curtail 100\.0% .* though the network does not need it/,
  );
  expect(study.present(limited, limited.options).verdict).toMatch(/curtail 33\.3% .* to keep the network within/);
});

test("charging at rated power loses half the loss share, and no more where loss would help", async () => {
  const result = await plan(twoBuses, { curtailment: false, includeSchedule: true });
  expect(result.injections?.storage[0].lossKw[2]).toBeCloseTo(25, 2);
  expect(result.storageKwh).toBeCloseTo((475 * 6) / 0.8, 1);
  expect(result.sites[0].resistanceOhm).toBeCloseTo((25e3 * 20e3 ** 2) / 500e3 ** 2, 2);
});

test("a converter without capacity holds the voltage up by reactive power", async () => {
  const sagging = {
    network: network(2, [line(0, 1, 0, 0.2)]),
    days: table({ load_kw_1: [0, 0], load_kvar_1: [400, 0] }),
  };
  const result = await plan(sagging, { limits: { minVoltagePu: 0.95 } });
  // Without active power, the reactive power that the line may carry is V (1 - V) / x.
  expect(result.storageKw).toBeCloseTo(400 - (1000 * 0.95 * 0.05) / 0.2, 0);
  expect(result.storageKwh).toBe(0);
});

test("where nothing is feasible, the element and the hour are named", async () => {
  const result = await plan(twoBuses, { curtailment: false, storage: { maxKw: 200 } });
  expect(result).toMatchObject({ status: "infeasible", costs: null, gap: null, sites: [] });
  expect(result.infeasibility).toMatchObject({ element: 'line "0-1"', hour: 12, excessShare: expect.closeTo(0.3, 3) });
  expect(study.present(result, result.options).verdict).toMatch(/line "0-1".*12:00 by 30\.0%/);
});

test("a line that is overloaded all day is not cured by burning energy", async () => {
  const days = table({ load_kw_1: [0, 0, 0, 0], hydro_kw_1: [1010, 1010, 1010, 1010] });
  for (const curtailment of [true, false]) {
    expect((await plan({ network: twoBuses.network, days }, { curtailment })).status).toBe("infeasible");
  }
});

test("the substation's limit, size ranges and a bus's own price apply", async () => {
  const result = await plan(twoBuses, {
    curtailment: false,
    substationKva: 800,
    storage: { lossShare: 0, byBus: { 1: { minKwh: 6000 } } },
    prices: { byBus: { 1: { exportEurPerMwh: 31.3 } } },
    discountRate: 0.05,
  });
  expect([result.storageKw, result.storageKwh]).toEqual([expect.closeTo(700, 1), expect.closeTo(6000, 1)]);
  expect(result.costs?.exportEur).toBeCloseTo(1500 * 0.0313 * 6 * 365 * 12.46221, -1);
});

test("PV in the country's mix lowers the day's mean price by equation 16", async () => {
  const { injections } = await plan(twoBuses, {
    prices: { pvMixShare: 0.2, importSurchargeShare: 0.5 },
    includeSchedule: true,
  });
  expect(injections?.exportEurPerMwh).toEqual(new Array(4).fill(expect.closeTo(62.6 - (2.7 * 20) / 4, 4)));
  expect(injections?.importEurPerMwh[0]).toBeCloseTo((62.6 - 13.5) * 1.5 + 135.8, 4);
});

test("a hot module gives less by equation 11", async () => {
  const days = table({ ghi_w_m2: [0, 800], temperature_c: [10, 30], load_kw_1: [0, 0] });
  const { pv } = await plan({ ...twoBuses, days }, { pv: {} });
  expect(pv.potentialMwhPerYear).toBeCloseTo(1.5 * 0.8 * (1 - 0.0043 * (30 + 0.038 * 800 - 25)) * 12 * 365, 2);
});
