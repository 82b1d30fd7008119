// Where in the user's code each finding belongs, and the one edit that is offered for it.

import type { Finding } from '../engine/analysis/report';
import { assumedSentence, type SetupItem } from '../engine/own-hash/setup';
import type { Location } from '../engine/program/program';
import type { Summary } from './summary';

/** These are about how the table is used, which no line of the hash or its size is to blame for. */
const NOT_IN_CODE = ['tombstones', 'growth-ceiling', 'costly-build', 'hot-key'];

export interface CodeMark extends Pick<Finding, 'code' | 'message' | 'related'> {
  location: Location;
}

/** A size that was measured with the user's own hash, for the constant that sets it. */
export interface SizeFix {
  /** Absent if the size is a bare number. */
  name?: string;
  location: Location;
  from: number;
  to: number;
  /** "With 32,768 buckets: 1.3 comparisons" */
  measured: string;
}

/** The function that a verdict is about: the hash, or the insert of a table that was checked. */
export function verdictPlace({ code, check }: Summary): Location | undefined {
  return code?.location ?? check?.calls.find(({ verb }) => verb === 'insert' || verb === 'load')?.location;
}

export function hasCode({ code, check, findings }: Summary): boolean {
  return Boolean(code ?? check) || findings.some(({ location }) => location);
}

export function codeMarks(summary: Summary): CodeMark[] {
  const { findings, code: own } = summary;
  const size = sizeInCode(summary);
  const assumed = own ? assumedSentence(own.setup, own.assumptions) : '';
  return findings.flatMap(({ code, message, advice, location, related }) => {
    if (location) return { code, location, message, related };
    const place =
      code === 'overloaded' ? size?.location : NOT_IN_CODE.includes(code) ? undefined : own?.nameLocation;
    return place
      ? { code, location: place, message: [message, advice].filter(Boolean).join(' ') + assumed }
      : [];
  });
}

export function sizeInCode({ code }: Summary): SetupItem | undefined {
  return code?.setup.find(({ what, from }) => what === 'buckets' && from === 'code');
}

export function sizeFixOf(summary: Summary): SizeFix | undefined {
  const { findings, code, choices } = summary;
  const size = sizeInCode(summary);
  const place = code?.sizeConstant ?? (size?.location && { location: size.location });
  if (!place || !size) return undefined;
  const changesOnlySize = ({ fix }: Finding): boolean =>
    fix?.options?.hashSource !== undefined &&
    fix.options.buckets !== undefined &&
    fix.options.buckets !== size.value &&
    (['design', 'reduction', 'seed'] as const).every((name) =>
      [undefined, choices?.options[name]].includes(fix.options![name]),
    );
  const { fix } = findings.find(changesOnlySize) ?? {};
  return fix && { ...place, from: Number(size.value), to: fix.options!.buckets!, measured: fix.text };
}

/**
 * The digits that give the constant its value on its line. There are none if it is an expression, or if the line
 * no longer has the value that was measured.
 */
export function digitsOf(
  { name, from }: SizeFix,
  line: string,
  file = line,
): [start: number, end: number] | undefined {
  if (name === undefined) return argumentDigits(from, line, file);
  const definition = new RegExp(
    `(?<![\\w$])${name.replace(/\W/g, '\\$&')}(?:\\s*:[\\w\\s[\\]]+)?[\\s=({]+(0x[\\da-f]+|[1-9](?:[_']?\\d)*)(?:_?[a-z]\\w*)?[\\s)}]*(?:[;,]|/[/*]|#|$)`,
    'di',
  );
  const match = definition.exec(line);
  return match && Number(match[1].replace(/[_']/g, '')) === from ? match.indices![1] : undefined;
}

/** The 1000 of `HashTable(1000)`. If the file has that number elsewhere too, changing one alone might break it. */
function argumentDigits(size: number, line: string, file: string): [start: number, end: number] | undefined {
  if (file.match(new RegExp(`(?<![\\w.])${size}(?![\\w.])`, 'g'))?.length !== 1) return undefined;
  return new RegExp(`[\\w>]\\((?:[^()]*[,=])?\\s*(${size})\\s*[,)]`, 'd').exec(line)?.indices![1];
}
