/** A number for people to read: grouped, rounded, and "–" when there is none. */
export function formatNumber(value: number | null | undefined, decimals = 0): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return "–";
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split(".");
  const digits = whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
  return value < 0 && /[1-9]/.test(digits) ? `-${digits}` : digits;
}

export function formatEur(eur: number | null | undefined, decimals = 0): string {
  const text = formatNumber(eur, decimals);
  return text === "–" ? text : text.replace(/^(-?)/, "$1€");
}

export function formatAmount(value: number | null | undefined, unit: string, decimals = 0): string {
  const text = formatNumber(value, decimals);
  return text === "–" ? text : `${text} ${unit}`;
}

export function formatPercent(share: number | null | undefined, decimals = 0): string {
  const text = formatNumber(typeof share === "number" ? share * 100 : share, decimals);
  return text === "–" ? text : `${text}%`;
}

/** Minutes since midnight as "08:15". */
export function formatClock(minutes: number): string {
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/** "1 home", "2 homes". */
export function formatCount(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatNumber(count)} ${count === 1 ? noun : plural}`;
}

/** An option's path as its flag spells it: "battery.capacityKwh" is "battery-capacity-kwh". */
export function kebab(path: string): string {
  return path.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`).replaceAll(".", "-");
}

/** For the figures in a result, where more digits would only be noise. Never negative zero. */
export function rounded(value: number, decimals: number): number {
  const scale = 10 ** decimals;
  return Math.round(value * scale) / scale + 0;
}
