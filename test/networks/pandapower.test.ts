import { describe, expect, it } from "vitest";
import { PP_LINE, PP_LOAD, pandapower } from "./samples.ts";
import { busOf, read, solve, twoBusVoltagePu } from "./solve.ts";

const PLAIN_PU = twoBusVoltagePu(0.02, 0.01, 1, 0.5);
const TRAFO = {
  hv_bus: 0,
  lv_bus: 1,
  sn_mva: 2,
  vn_hv_kv: 10,
  vn_lv_kv: 0.4,
  vk_percent: 5,
  vkr_percent: 3,
  tap_neutral: 0,
  tap_pos: 2,
};
const withTrafo = (changes, load = []) =>
  pandapower({ bus: [{ vn_kv: 10 }, { vn_kv: 0.4 }], line: [], load, trafo: [{ ...TRAFO, ...changes }] });
const threeBuses = [{ vn_kv: 10 }, { vn_kv: 10 }, { vn_kv: 10 }];

describe("a pandapower net", () => {
  it.each([
    [
      "scaling and a generator",
      { load: [{ ...PP_LOAD, scaling: 2 }], sgen: [{ bus: 1, p_mw: 2, q_mvar: 1, scaling: 0.5 }] },
    ],
    ["a load out of service", { load: [PP_LOAD, { ...PP_LOAD, in_service: false }] }],
    ["storage that charges", { load: [], storage: [PP_LOAD] }],
    [
      "a motor",
      {
        load: [],
        motor: [{ bus: 1, pn_mech_mw: 1, loading_percent: 80, efficiency_percent: 80, cos_phi: 2 / Math.sqrt(5) }],
      },
    ],
    ["a load by phase", { load: [], asymmetric_load: [{ bus: 1, p_a_mw: 0.7, p_c_mw: 0.3, q_b_mvar: 0.5 }] }],
    ["parallel lines", { line: [{ ...PP_LINE, length_km: 4, parallel: 2 }] }],
    ["an impedance", { line: [], impedance: [{ from_bus: 0, to_bus: 1, sn_mva: 10, rft_pu: 0.2, xft_pu: 0.1 }] }],
    [
      "a switch with an impedance",
      { line: [], switch: [{ bus: 0, element: 1, et: "b", closed: true, z_ohm: Math.sqrt(5) }] },
    ],
    [
      "a bus-bus switch",
      { bus: threeBuses, load: [{ ...PP_LOAD, bus: 2 }], switch: [{ bus: 2, element: 1, et: "b", closed: true }] },
    ],
    ["an open line switch", { line: [PP_LINE, PP_LINE], switch: [{ bus: 1, element: 1, et: "l", closed: false }] }],
    ["a generator as the slack", { ext_grid: [], gen: [{ bus: 0, p_mw: 9, vm_pu: 1, slack: true }] }],
    ["stale results", { res_bus: [{ vm_pu: 0.5 }, { vm_pu: 0.5 }] }],
  ])("is the same feeder with %s", (_, tables) => {
    expect(solve(pandapower(tables)).minVoltagePu).toBeCloseTo(PLAIN_PU, 8);
  });

  it("may hold Python's NaN, or be saved as one JSON string", () => {
    const text = JSON.stringify(pandapower({ bus: [{ vn_kv: 10, name: '"NaN' }, { vn_kv: 10 }] }));
    const python = text.replace('"f_hz"', '"std_types": { "a": NaN, "b": -Infinity }, "f_hz"');
    for (const file of [python, JSON.stringify(text)]) expect(read(file).network.buses[0].name).toBe('"NaN');
  });

  it("keeps the charging current of a line that is open at one end", () => {
    const tables = {
      line: [{ ...PP_LINE, c_nf_per_km: 200 }],
      load: [],
      switch: [{ bus: 1, element: 0, et: "l", closed: false }],
    };
    expect(solve(pandapower(tables)).slackKvar).toBeCloseTo(-2 * Math.PI * 50 * 400e-9 * 1e5, 2);
  });

  it("scales a shunt by its steps and rated voltage, and takes a constant-impedance load as one", () => {
    const shunt = solve(pandapower({ load: [], shunt: [{ bus: 1, p_mw: 2, q_mvar: 1, step: 2, vn_kv: 20 }] }));
    const impedance = solve(pandapower({ load: [{ ...PP_LOAD, const_z_p_percent: 100, const_z_q_percent: 100 }] }));
    // A divider: 1 / (1 + z y), with z y = (0.02 + 0.01j)(1 - 0.5j) = 0.025.
    for (const report of [shunt, impedance]) expect(report.minVoltagePu).toBeCloseTo(1 / 1.025, 8);
  });

  it("takes from the slack what an extended ward loses inside", () => {
    const xward = [{ bus: 1, ps_mw: 0, qs_mvar: 0, pz_mw: 0, qz_mvar: 0, r_ohm: 1, x_ohm: 2, vm_pu: 1.02 }];
    const { slackKw, slackKvar, branches } = solve(pandapower({ xward }));
    expect([slackKw, slackKvar]).toEqual(
      [branches[0].fromKw, branches[0].fromKvar].map((one) => expect.closeTo(one, 6)),
    );
  });

  it.each([
    [{ tap_side: "hv", tap_step_percent: 2.5 }, 1 / 1.05, 0],
    [{ tap_side: "lv", tap_step_percent: 2.5, tap_changer_type: "Ratio" }, 1.05, 0],
    [{ tap_side: "hv", tap_step_percent: 2.5, tap_changer_type: null }, 1, 0],
    [{ tap_side: "hv", tap_step_degree: 3, tap_phase_shifter: true, shift_degree: 150 }, 1, -156],
    [{ tap_side: "lv", tap_step_degree: 3, tap_changer_type: "Ideal" }, 1, 6],
    [
      { tap_side: "lv", tap_step_percent: 5, tap_step_degree: 90 },
      Math.hypot(1, 0.1),
      (Math.atan(0.1) * 180) / Math.PI,
    ],
  ])("applies the tap changer %j", (tap, voltagePu, angleDeg) => {
    expect(busOf(solve(withTrafo(tap)), "1")).toMatchObject({
      voltagePu: expect.closeTo(voltagePu, 8),
      angleDeg: expect.closeTo(angleDeg, 6),
    });
  });

  it("puts a transformer's iron losses between its two halves", () => {
    const report = solve(withTrafo({ vk_percent: 4, vkr_percent: 4, pfe_kw: 200 }));
    expect(busOf(report, "1").voltagePu).toBeCloseTo(1 / (1 + 0.02 * 0.1), 10);
    expect(report.lossesKw).toBeCloseTo(200 / (1 + 0.02 * 0.1), 6);
  });

  it("has a three-winding transformer's own impedance between each pair of windings", () => {
    const trafo3w = {
      ...{
        hv_bus: 0,
        mv_bus: 1,
        lv_bus: 2,
        vn_hv_kv: 10,
        vn_mv_kv: 3,
        vn_lv_kv: 0.4,
        sn_hv_mva: 4,
        sn_mv_mva: 2,
        sn_lv_mva: 1,
      },
      ...{
        vk_hv_percent: 5,
        vkr_hv_percent: 3,
        vk_mv_percent: 6,
        vkr_mv_percent: 1,
        vk_lv_percent: 6.5,
        vkr_lv_percent: 2.5,
      },
    };
    const loaded = (bus) => {
      const tables = {
        bus: [{ vn_kv: 10 }, { vn_kv: 3 }, { vn_kv: 0.4 }],
        line: [],
        load: [{ ...PP_LOAD, bus }],
        trafo3w: [trafo3w],
      };
      return busOf(solve(pandapower(tables)), String(bus)).voltagePu;
    };
    expect(loaded(1)).toBeCloseTo(twoBusVoltagePu(0.015, 0.02, 1, 0.5), 8);
    expect(loaded(2)).toBeCloseTo(twoBusVoltagePu(0.025, 0.06, 1, 0.5), 8);
  });

  it.each([
    [{ dcline: [{ from_bus: 0, to_bus: 1 }] }, /element 0 of the table "dcline"/],
    [{ svc: [{ bus: 1, in_service: false }, { bus: 1 }] }, /element 1 of the table "svc"/],
    [{ load: [{ ...PP_LOAD, const_i_percent: 20 }] }, /constant-current part of load 0/],
    [{ line: [{ ...PP_LINE, r_ohm_per_km: null }] }, /r_ohm_per_km of line 0 is missing/],
  ])("refuses by name what it cannot model (%#)", (tables, message) => {
    expect(() => read(pandapower(tables))).toThrow(message);
  });
});
