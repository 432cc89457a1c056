/** Finding elements, and putting words and numbers in them. Text only ever goes in as text. */

export function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

export const input = (id: string): HTMLInputElement => element(id) as HTMLInputElement;

export const radios = (name: string): HTMLInputElement[] => [
  ...document.querySelectorAll<HTMLInputElement>(`input[name="${name}"]`),
];

export function onClick(id: string, act: () => unknown): void {
  element(id).addEventListener("click", act);
}

/** Leaves unchanged text alone, which spares layout and screen readers. */
export function setText(id: string, text: string): void {
  if (element(id).textContent !== text) element(id).textContent = text;
}

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

export function formatNumber(value: number): string {
  if (value >= 1e12) return value.toPrecision(4);
  return value >= 1000 ? WHOLE.format(value) : String(Number(value.toPrecision(4)));
}

/** Reads 0% or 100% only when it is. */
export function formatShare(share: number): string {
  if (share > 1e-12 && share < 0.001) return "under 0.1%";
  if (share > 0.999 && share < 1 - 1e-12) return "over 99.9%";
  return `${Math.abs(100 * share).toFixed(1)}%`;
}
