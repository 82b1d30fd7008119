// Finds the debugging information in an object file or a program: ELF, Windows' COFF or macOS's Mach-O.

import { inflateSync } from 'node:zlib';
import { InputError } from '../../../../engine/util/errors';
import { Cursor } from './cursor';

/** By name, without its dot or underscores: `debug_info`. */
export type Sections = Map<string, Buffer>;

const [ELF, MACH_O, WINDOWS_PROGRAM] = [0x464c457f, 0xfeedfacf, 0x5a4d];
const [ELF_RELOCATIONS, MACH_O_SEGMENT] = [4, 0x19];
const [ELF_COMPRESSED, ZLIB] = [0x800, 1];

export function sectionsOf(file: Buffer): Sections {
  const magic = file.readUInt32LE(0);
  if (magic === ELF) return ofElf(file);
  return magic === MACH_O ? ofMachO(file) : ofCoff(file);
}

function ofElf(file: Buffer): Sections {
  const word = file[4] === 2 ? 8 : 4;
  const read = (at: number, size: number): number => new Cursor(file, at).unsigned(size);
  const [table, sizes] = [read(24 + 2 * word, word), 34 + 3 * word];
  const headers = Array.from({ length: read(sizes + 2, 2) }, (_, index) => {
    const header = new Cursor(file, table + index * read(sizes, 2));
    const [name, type, flags, , start, size, link, info] = [4, 4, word, word, word, word, 4, 4].map((bytes) =>
      header.unsigned(bytes),
    );
    const bytes = file.subarray(start, start + size);
    return { name, type, link, info, bytes: flags & ELF_COMPRESSED ? inflated(bytes, word) : bytes };
  });
  const names = headers[read(sizes + 4, 2)].bytes;
  const nameOf = ({ name }: { name: number }): string => new Cursor(names, name + 1).text();

  // Until it is linked, an offset into another section stands beside its place and not in it.
  for (const { type, link, info, bytes } of headers) {
    if (type !== ELF_RELOCATIONS || word !== 8 || !nameOf(headers[info]).startsWith('debug_')) continue;
    for (const entry = new Cursor(bytes); entry.at < bytes.length;) {
      const [place, , symbol, addend] = [8, 4, 4, 8].map((size) => entry.unsigned(size));
      const value = new Cursor(headers[link].bytes, 24 * symbol + 8).unsigned(4);
      headers[info].bytes.writeUInt32LE((value + addend) % 2 ** 32, place);
    }
  }
  return new Map(headers.map((header) => [nameOf(header), header.bytes]));
}

/** Some assemblers compress these sections unasked. */
function inflated(section: Buffer, word: number): Buffer {
  if (section.readUInt32LE(0) === ZLIB) return inflateSync(section.subarray(3 * word));
  throw new InputError(
    'Hashscope cannot read debugging information that is compressed in this way. Add -gz=zlib to the compiler’s arguments.',
  );
}

function ofCoff(file: Buffer): Sections {
  const isProgram = file.readUInt16LE(0) === WINDOWS_PROGRAM;
  const header = isProgram ? file.readUInt32LE(0x3c) + 4 : 0;
  const longNames = file.readUInt32LE(header + 8) + 18 * file.readUInt32LE(header + 12);
  const first = header + 20 + file.readUInt16LE(header + 16);
  const sections: Sections = new Map();
  for (let at = first; at < first + 40 * file.readUInt16LE(header + 2); at += 40) {
    const short = file.toString('latin1', at, at + 8);
    const name = short.startsWith('/')
      ? new Cursor(file, longNames + parseInt(short.slice(1))).text()
      : short;
    const [start, size] = [file.readUInt32LE(at + 20), file.readUInt32LE(at + (isProgram ? 8 : 16))];
    sections.set(name.slice(1), file.subarray(start, start + size));
  }
  return sections;
}

function ofMachO(file: Buffer): Sections {
  const sections: Sections = new Map();
  for (let [left, at] = [file.readUInt32LE(16), 32]; left > 0; left--, at += file.readUInt32LE(at + 4)) {
    const count = file.readUInt32LE(at) === MACH_O_SEGMENT ? file.readUInt32LE(at + 64) : 0;
    for (let header = at + 72; header < at + 72 + 80 * count; header += 80) {
      const [start, size] = [file.readUInt32LE(header + 48), file.readUInt32LE(header + 40)];
      sections.set(new Cursor(file, header + 2).text(), file.subarray(start, start + size));
    }
  }
  return sections;
}
