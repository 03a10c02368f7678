import { formatAmount, formatCount, formatEur, formatNumber, formatPercent } from "../../../format.ts";
import type { TextTable } from "../../presentation.ts";
import { decidingStage } from "../output/overview.ts";
import type { Result, StageResult } from "../result.ts";
import { yearsOf } from "./labels.ts";

const REPLACEMENTS_SHOWN = 20;

export function tablesOf(result: Result): TextTable[] {
  const all = [
    stageTable(result),
    cureTable(result),
    reasonTable(result),
    siteTable(result),
    upgradeTable(result),
    ...whatIfTables(result),
  ];
  return all.filter((table) => table.rows.length > 0);
}

function stageTable({ stages }: Result): TextTable {
  return {
    title: "The worst day if nothing is done",
    header: ["Years", "Problems", "Transformer loading", "Cable loading", "Lowest voltage", "Highest voltage"],
    rows: stages.map((stage) => {
      const { transformerLoadingShare, cableLoadingShare, minVoltagePu, maxVoltagePu, collapsedSteps } =
        stage.condition;
      return [
        yearsOf(stage),
        problemList(stage),
        formatPercent(transformerLoadingShare),
        formatPercent(cableLoadingShare),
        collapsedSteps > 0 ? "collapses" : formatPercent(minVoltagePu, 1),
        formatPercent(maxVoltagePu, 1),
      ];
    }),
  };
}

function cureTable({ stages }: Result): TextTable {
  return {
    title: "Upgrades or storage: what each stage needs in all",
    header: ["Years", "Price of upgrades", "Storage", "Its price", "Its cost a year", "Peak cut by"],
    rows: stages
      .filter((stage) => stage.storageStatus !== "notNeeded")
      .map((stage) => [
        yearsOf(stage),
        formatEur(stage.upgradePriceEur),
        stage.storage ? formatAmount(stage.storage.energyKwh, "kWh") : "no plan",
        formatEur(stage.storage?.priceEur),
        formatEur(stage.storage?.costEurPerYear),
        formatPercent(stage.storage?.peakReductionShare),
      ]),
  };
}

function problemList({ problems: { transformers, cables, buses } }: StageResult): string {
  return [transformers && "transformer", cables && "cable", buses && "voltage"].filter(Boolean).join(", ") || "none";
}

function reasonTable({ stages }: Result): TextTable {
  const rows = stages.flatMap((stage) => (stage.reason ? [[yearsOf(stage), stage.reason]] : []));
  return { title: "Where storage has no plan", header: ["Years", "Reason"], rows };
}

function siteTable(result: Result): TextTable {
  const stage = result.stages[decidingStage(result.stages, result)];
  return {
    title: `Storage for years ${yearsOf(stage)}${result.action === "defer" ? "" : ", if you defer all the same"}`,
    header: ["Bus", "Device", "Units", "Price", "From the transformer"],
    rows: (stage.storage?.installations ?? []).map((one) => [
      one.bus,
      `${one.device} (${one.technology})`,
      formatNumber(one.count),
      formatEur(one.priceEur),
      `${formatAmount(one.distanceM, "m")} (${formatPercent(one.distanceShare)} of the cable)`,
    ]),
  };
}

function upgradeTable({ upgrades, upgradeYear, secondUpgradeYear }: Result): TextTable {
  const dearest = upgrades.replacements.toSorted((a, b) => b.priceEur - a.priceEur).slice(0, REPLACEMENTS_SHOWN);
  const cut = dearest.length < upgrades.replacements.length ? `, the dearest of ${upgrades.replacements.length}` : "";
  return {
    title: (upgradeYear === null ? "Upgrades that storage avoids" : "Upgrades") + cut,
    header: ["Replace", "By", "Rating each", "Length", "Price", ...(upgradeYear === null ? [] : ["In year"])],
    rows: dearest.map((one) => {
      const years = [one.firstPhaseCount > 0 && upgradeYear, one.firstPhaseCount < one.count && secondUpgradeYear];
      return [
        one.name ? `${one.branch} (${one.name})` : one.branch,
        formatCount(one.count, one.type),
        formatAmount(one.unitKva, "kVA"),
        formatAmount(one.lengthM, "m"),
        formatEur(one.priceEur),
        ...(upgradeYear === null ? [] : [years.filter(Boolean).join(" and ")]),
      ];
    }),
  };
}

function whatIfTables({ sensitivities, fallingPrices }: Result): TextTable[] {
  if (!sensitivities) return [];
  const { price, upkeep, efficiency } = sensitivities;
  return [
    {
      title: `If a property of the storage is 10% higher (deferring for ${formatCount(sensitivities.deferralYears, "year")})`,
      header: ["Property", "Cost of storage", "Net present cost"],
      rows: Object.entries({ Price: price, Upkeep: upkeep, Efficiency: efficiency }).map(
        ([name, { storageCost, npv }]) => [
          name,
          ...[storageCost, npv].map((ratio) => (ratio > 0 ? "+" : "") + formatPercent(ratio / 10, 1)),
        ],
      ),
    },
    {
      title: "If storage prices fall",
      header: ["Fall a year", "Keep the old network for", "Value of deferring"],
      rows: fallingPrices.map((one) => [
        formatPercent(one.priceDeclineShare, 1),
        formatCount(one.bestDeferralYears, "year"),
        formatEur(one.valueOfDeferringEur),
      ]),
    },
  ];
}
