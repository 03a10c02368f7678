import { DAY_MS } from "../../series/timeline.ts";

/** The instant of Excel's serial date 0, unless a workbook counts from 1904. */
export const EXCEL_EPOCH_MS = Date.UTC(1899, 11, 30);

/** Rounded to the second, since a serial date cannot hold most clock times exactly. */
export function serialToMs(days: number): number {
  return Math.round((days * DAY_MS) / 1000) * 1000;
}
