/** The share of lines or rows that must follow a rule, so that a stray one does not break it. */
export const NEARLY_ALL = 0.9;

/** The first values of a column of a table, or of a path in JSON. */
export interface Column {
  name: string;
  values: string[];
}

export function nearlyAll<T>(
  items: readonly T[],
  holds: (item: T, at: number) => boolean,
  share = NEARLY_ALL,
): boolean {
  return items.filter(holds).length >= share * items.length;
}
