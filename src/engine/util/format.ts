/** Groups thousands by hand: `Intl` would add its start-up time to every run of the command line. */
export function formatCount(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A count in at most so many characters, as exact as they allow: "12345", "12.3k", "12k". Nothing, if none fits. */
export function shortCount(value: number, characters: number): string | undefined {
  const rounded = ['k', 'M', 'G'].flatMap((unit, power) => {
    const scaled = value / 1000 ** (power + 1);
    const tenths = `${scaled.toFixed(1).replace(/^0/, '')}${unit}`;
    return scaled < 0.1 ? [] : [tenths, ...(scaled >= 0.95 ? [`${Math.round(scaled)}${unit}`] : [])];
  });
  return [String(value), ...rounded].find((text) => text.length <= characters);
}

export function formatDecimal(value: number, places = 2): string {
  const [whole, fraction] = value.toFixed(places).split('.');
  return fraction ? `${formatCount(Number(whole))}.${fraction}` : formatCount(Number(whole));
}

/** A cost as it reads best in a sentence: "2.4", "102". */
export function formatCost(value: number): string {
  return formatDecimal(value, value < 20 ? 1 : 0);
}

export function formatPercent(share: number): string {
  return share > 0 && share < 0.005 ? 'under 1%' : `${Math.round(share * 100)}%`;
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB'];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  return `${formatDecimal(bytes / 1024 ** power, power === 0 ? 0 : 1)} ${units[power]}`;
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`;
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function withoutFolder(path: string): string {
  return path.replace(/^.*[/\\]/, '');
}

const LONGEST_SENT_KEY = 400;

/** As much of a key as is ever sent to the view. */
export function shortKey(key: string): string {
  return shorten(key, LONGEST_SENT_KEY);
}

export function isShortenedKey(key: string): boolean {
  return key.length >= LONGEST_SENT_KEY - 1 && key.endsWith('…');
}

/** Makes control characters and lone surrogates visible, so that a key cannot break its line. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu, (character) => {
    const named = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }[character];
    return named ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** A user's text inside a sentence. */
export function quote(text: string): string {
  return `“${visible(shorten(text, 48))}”`;
}

export function listSome(items: readonly string[], most = 8, total = items.length): string {
  const rest = total - most;
  return items.slice(0, most).join(', ') + (rest > 0 ? ` and ${formatCount(rest)} more` : '');
}
