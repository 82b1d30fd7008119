import { formatCount } from '../util/format';

export interface HistogramBar {
  label: string;
  count: number;
  ideal: number;
}

/** At most `most` bars, from the length `first` on. A long histogram has several lengths to a bar. */
export function histogramBars(
  counts: readonly number[],
  ideal: readonly number[],
  first: number,
  most: number,
): HistogramBar[] {
  const end = Math.max(counts.length, ideal.findLastIndex((count) => count >= 0.5) + 1, first + 1);
  const width = Math.ceil((end - first) / most);
  const bars: HistogramBar[] = [];
  for (let start = first; start < end; start += width) {
    const last = Math.min(start + width, end) - 1;
    const bar = {
      label: last > start ? `${formatCount(start)}–${formatCount(last)}` : formatCount(start),
      count: 0,
      ideal: 0,
    };
    for (let length = start; length <= last; length++) {
      if (length < counts.length) bar.count += counts[length];
      if (length < ideal.length) bar.ideal += ideal[length];
    }
    bars.push(bar);
  }
  return bars;
}
