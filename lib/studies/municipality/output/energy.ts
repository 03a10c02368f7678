import { sum } from "../../../numbers.ts";
import type { Municipality } from "../inputs/municipality.ts";
import { idleSchedule, type Schedule } from "../model/system.ts";
import type { Energy, Result } from "../result.ts";

/** Indicator 1. Each hour's demand is met by wind, PV, biogas, the batteries and the grid, in that order. */
export function energyOf({ system, supply }: Municipality, schedule: Schedule): Energy {
  const { chpKw, chargeKw, dischargeKw, shiftedKw, netKw } = schedule;
  const [windKw, pvKw] = [supply.wind.outputKw, supply.pv.outputKw];
  const kwh = {
    wind: 0,
    pv: 0,
    biogas: 0,
    storage: 0,
    grid: 0,
    surplus: 0,
    shifted: 0,
    import: 0,
    export: 0,
    curtailed: 0,
  };
  for (let t = 0; t < netKw.length; t++) {
    let demandKw = system.demandKw[t];
    for (let i = 0; i < shiftedKw.length; i++) {
      demandKw += shiftedKw[i][t];
      kwh.shifted += Math.max(0, shiftedKw[i][t]);
    }
    const wind = Math.min(windKw[t], demandKw);
    const pv = Math.min(pvKw[t], demandKw - wind);
    const biogas = Math.min(chpKw[t], demandKw - wind - pv);
    const storage = Math.min(dischargeKw[t], demandKw - wind - pv - biogas);
    kwh.wind += wind;
    kwh.pv += pv;
    kwh.biogas += biogas;
    kwh.storage += storage;
    kwh.grid += demandKw - wind - pv - biogas - storage;
    kwh.surplus += Math.max(0, windKw[t] + pvKw[t] - demandKw - chargeKw[t]);
    kwh.import += Math.max(0, -netKw[t]);
    kwh.export += Math.max(0, Math.min(netKw[t], system.curtailAboveKw));
    kwh.curtailed += Math.max(0, netKw[t] - system.curtailAboveKw);
  }
  const demandKwh = sum(system.demandKw);
  return {
    demandMwh: demandKwh / 1000,
    windProducedMwh: sum(windKw) / 1000,
    pvProducedMwh: sum(pvKw) / 1000,
    windMwh: kwh.wind / 1000,
    pvMwh: kwh.pv / 1000,
    biogasMwh: kwh.biogas / 1000,
    storageMwh: kwh.storage / 1000,
    gridMwh: kwh.grid / 1000,
    importMwh: kwh.import / 1000,
    surplusMwh: kwh.surplus / 1000,
    exportMwh: kwh.export / 1000,
    curtailedMwh: kwh.curtailed / 1000,
    chargedMwh: sum(chargeKw) / 1000,
    shiftedMwh: kwh.shifted / 1000,
    biogasOverflowMwh: sum(schedule.overflowKw) / 1000,
    selfConsumptionShare: 1 - kwh.import / demandKwh,
  };
}

export function unbalancedOf(municipality: Municipality): Result["unbalanced"] {
  const { windMwh, pvMwh, importMwh, surplusMwh } = energyOf(municipality, idleSchedule(municipality.system));
  return { windMwh, pvMwh, importMwh, surplusMwh };
}
