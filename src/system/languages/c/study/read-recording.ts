// Reads the notes of runtime/check/recorder.c.

import type { DataType } from '../../../../engine/graph/data-type';
import { Recorder } from '../../../../engine/recording/recorder';
import type { Site } from '../../../../engine/recording/recording';
import type { Executable } from '../target/executable';
import { localNamed } from '../target/locals';
import { VARIABLE } from './instrument';

const [STEP, ENTER, LEAVE, LOCAL, WRITE, READ, MADE, UNMADE, PRINTED, TYPED, OPERATION, GLOBAL] =
  Array(12).keys();
const HEADER = 32;

export function readRecording(
  bytes: Buffer,
  sites: readonly Site[],
  { globals, anchor, word }: Executable,
): Recorder {
  const recorder = new Recorder(word);
  const variables = new Map(
    globals.flatMap(({ name, address, type }) => {
      const site = sites[Number(name.split(VARIABLE).at(1))];
      return site ? [[address - anchor, { site, type: type.target! }] as const] : [];
    }),
  );
  let declared: { id: number; address: number } | undefined;
  for (let at = 0; at + HEADER <= bytes.length;) {
    const [kind, first, second, size] = [
      bytes.readDoubleLE(at),
      bytes.readDoubleLE(at + 8),
      bytes.readDoubleLE(at + 16),
      bytes.readDoubleLE(at + 24),
    ];
    const body = bytes.subarray(at + HEADER, (at += HEADER + size));
    if (kind === STEP) recorder.step(sites[first]);
    else if (kind === READ) recorder.access(sites[first], second, body);
    else if (kind === WRITE) {
      const variable = declared && variables.get(declared.id);
      if (variable) recorder.declare(variable.site, first, typeOf(variable.site, variable.type, size), body);
      else recorder.write(first, body);
      declared = undefined;
    } else if (kind === ENTER) recorder.enter(sites[first]);
    else if (kind === LEAVE) recorder.leave();
    else if (kind === LOCAL) declared = { id: first, address: second };
    else if (kind === MADE)
      recorder.allocate(first, second, body.readDoubleLE(0), body.readDoubleLE(8) !== 0);
    else if (kind === UNMADE) recorder.free(first);
    else if (kind === PRINTED || kind === TYPED) recorder.print(body.toString());
    else if (kind === OPERATION) recorder.operation = first;
    else if (kind === GLOBAL && second > 0) recorder.reserve(first, second);
    else if (kind === GLOBAL)
      for (const global of globals.filter(({ name }) => !localNamed(name) && !name.includes(VARIABLE)))
        recorder.globals.push({ ...global, address: global.address + first - anchor });
  }
  return recorder;
}

function typeOf({ isArray }: Site, type: DataType, size: number): DataType {
  return isArray
    ? { kind: 'array', name: `${type.name}[]`, size, length: size / type.size, target: type, members: [] }
    : type;
}
