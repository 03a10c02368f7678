import { describe, expect, it } from "vitest";
import { solve } from "../../lib/solver/highs.ts";
import { checkSchedule } from "../../lib/storage/check.ts";
import { dispatch } from "../../lib/storage/dispatch.ts";
import { dispatchWithHighs, formulate } from "../../lib/storage/dispatch-highs.ts";
import { Random } from "../../lib/synthetic/random.ts";

const ideal = {
  minKwh: 0,
  maxKwh: 4,
  chargeKwh: 2,
  dischargeKwh: 2,
  chargeEfficiency: 1,
  dischargeEfficiency: 1,
  retention: 1,
  wearEurPerKwh: 0,
};

function trading(prices, storage = {}, ends = {}) {
  const market = { limitKwh: new Float64Array(prices.length).fill(Infinity), eurPerKwh: Float64Array.from(prices) };
  const horizons = [0, prices.length];
  const levels = { startKwh: 0, endKwh: 0, ...ends };
  return { storage: { ...ideal, ...storage }, sources: [market], sinks: [market], horizons, ...levels };
}

/** Half the problems draw from a few round values, because ties are where envelopes go wrong. */
function randomProblem(seed, steps) {
  const random = new Random(seed);
  const round = seed % 2 === 0;
  const draw = (low, high) => (round ? low + ((high - low) * random.index(5)) / 4 : random.uniform(low, high));
  const pick = (...values) => values[random.index(values.length)];
  const offer = () => {
    const flat = pick(null, null, draw(-0.1, 0.3));
    return {
      limitKwh: Float64Array.from({ length: steps }, () => pick(0, draw(0, 1), draw(0, 1), Infinity)),
      eurPerKwh: Float64Array.from({ length: steps }, () => flat ?? draw(-0.2, 0.6)),
    };
  };
  const offers = () => Array.from({ length: 1 + random.index(3) }, offer);
  const minKwh = pick(0, draw(0, 1));
  const maxKwh = minKwh + draw(0.5, 6.5);
  const storage = {
    minKwh,
    maxKwh,
    chargeKwh: draw(0.25, 2.25),
    dischargeKwh: draw(0.25, 2.25),
    chargeEfficiency: pick(1, draw(0.6, 1)),
    dischargeEfficiency: pick(1, draw(0.6, 1)),
    retention: pick(1, 1, draw(0.9, 1)),
    wearEurPerKwh: pick(0, draw(0, 0.1)),
  };
  const startKwh = draw(minKwh, maxKwh);
  const endKwh = pick(startKwh, startKwh, draw(minKwh, maxKwh), null);
  const horizons = endKwh === null ? [0, steps] : pick([0, steps], [0, 1 + random.index(steps - 1), steps]);
  return { storage, sources: offers(), sinks: offers(), horizons, startKwh, endKwh };
}

/** A day of quarters with small import and export in most, so that the cost to go has many kinks. */
function homeProblem(seed) {
  const random = new Random(seed);
  const column = (value) => Float64Array.from({ length: 96 }, (_, t) => value(t));
  const hourly = Array.from({ length: 24 }, () => (seed % 4 === 0 ? 0.1 : random.uniform(-0.05, 0.2)));
  const sell = column((t) => hourly[t >> 2]);
  const buy = sell.map((eur) => 1.21 * eur + 0.13);
  const small = () => column(() => Math.max(0, Math.round(random.uniform(-50, 200)) / 1000));
  const any = column(() => Infinity);
  const offer = (limitKwh, eurPerKwh) => ({ limitKwh, eurPerKwh });
  return {
    storage: { ...ideal, chargeKwh: 0.9, dischargeKwh: 0.9, dischargeEfficiency: 0.9, wearEurPerKwh: 0.06 },
    sources: [offer(small(), sell), offer(any, buy)],
    sinks: [offer(small(), buy), offer(any, sell)],
    horizons: [0, 96],
    startKwh: 1,
    endKwh: 1,
  };
}

async function outcome(solver) {
  try {
    return (await solver()).costEur;
  } catch (error) {
    if (error.reason === undefined) throw error;
    return error.reason;
  }
}

describe("the dispatch engine", () => {
  it("buys low and sells high, within its power", () => {
    const schedule = dispatch(trading([1, 2, 5, 4]));
    expect([...schedule.levelKwh]).toEqual([2, 4, 2, 0]);
    expect(schedule.costEur).toBe(-12);
  });

  it("rests when nothing is gained", () => {
    expect([...dispatch(trading([3, 3, 3, 3])).levelKwh]).toEqual([0, 0, 0, 0]);
  });

  it("tops up against self-discharge to hold its minimum", () => {
    const schedule = dispatch(trading([1, 1], { minKwh: 1, retention: 0.9 }, { startKwh: 1, endKwh: null }));
    expect(schedule.costEur).toBeCloseTo(0.2, 12);
  });

  it("does not burn energy at negative prices, as the linear relaxation does", async () => {
    const problem = trading([-1], { dischargeEfficiency: 0.5 });
    const { model } = formulate(problem, 0, 1);
    expect((await solve(model, { solve_relaxation: true })).objective).toBeLessThan(-0.5);
    expect(dispatch(problem).costEur).toBe(0);
    expect((await dispatchWithHighs(problem)).costEur).toBeCloseTo(0, 9);
  });

  it("equals HiGHS on random problems, and agrees on which have no schedule", async () => {
    let solved = 0;
    const count = Number(process.env.DISPATCH_CASES ?? 200);
    for (let seed = 0; seed < count; seed++) {
      const problem = randomProblem(seed, 2 + (seed % 19));
      const fast = await outcome(() => dispatch(problem));
      const plain = await outcome(() => dispatchWithHighs(problem));
      if (typeof plain === "string") expect(fast, `seed ${seed}`).toBe(plain);
      else expect(Math.abs(fast - plain), `seed ${seed}`).toBeLessThan(1e-6);
      if (typeof plain === "number") solved++;
    }
    expect(solved).toBeGreaterThan(0.8 * count);
  }, 600_000);

  it("finds the same cost in a corridor as at all levels, also where prices and amounts are a home's", async () => {
    for (let seed = 0; seed < Number(process.env.DISPATCH_CASES ?? 1500); seed++) {
      const problem = seed % 3 === 0 ? homeProblem(seed) : randomProblem(seed, 2 + (seed % 97));
      problem.storage.retention = 1;
      const [narrow, wide] = [{}, { corridorSteps: 0 }].map((limits) => outcome(() => dispatch(problem, limits)));
      if (typeof (await wide) === "string") expect(await narrow, `seed ${seed}`).toBe(await wide);
      else expect(await narrow, `seed ${seed}`).toBeCloseTo(await wide, 8);
    }
  }, 600_000);

  it("needs a fraction of the work in a corridor", async () => {
    const problem = homeProblem(3);
    expect(await outcome(() => dispatch(problem, { work: 1500, corridorSteps: 0 }))).toBe("too-large");
    expect(await outcome(() => dispatch(problem, { work: 1500 }))).toBeLessThan(0);
  });

  it("gives the same schedule when a long horizon is worked out in stretches", () => {
    for (let seed = 0; seed < 40; seed++) {
      const problem = { ...randomProblem(seed, 400), horizons: [0, 400], endKwh: null };
      problem.storage.retention = 1;
      expect(dispatch(problem, { tapeSize: 200 })).toEqual(dispatch(problem));
    }
  });

  it("gives up past its limit on work, or on time for HiGHS", async () => {
    const problem = { ...randomProblem(1, 200), endKwh: null };
    expect(await outcome(() => dispatch(problem, { work: 100 }))).toBe("too-large");
    expect(await outcome(() => dispatchWithHighs(problem, 0))).toBe("too-large");
  });
});

describe("the check of a schedule", () => {
  it.each([
    ["does not balance", (_problem, schedule) => schedule.levelKwh.fill(1, 0, 1)],
    ["is out of range", (problem) => Object.assign(problem.storage, { maxKwh: 3 })],
    ["is too fast", (problem) => Object.assign(problem.storage, { dischargeKwh: 1 })],
    ["more than is on offer", (problem) => problem.sources[0].limitKwh.fill(1)],
    ["misses its end level", (problem) => Object.assign(problem, { endKwh: 1 })],
    ["where its solver says", (_problem, schedule) => Object.assign(schedule, { costEur: -13 })],
    [
      "at once",
      (problem, schedule) => {
        problem.storage.chargeKwh = 3;
        schedule.chargedKwh[0][0] = 3;
        schedule.dischargedKwh[0][0] = 1;
      },
    ],
  ])("refuses one that %s", (message, spoil) => {
    const problem = trading([1, 2, 5, 4]);
    const schedule = dispatch(problem);
    spoil(problem, schedule);
    expect(() => checkSchedule(problem, schedule)).toThrow(message);
  });
});
