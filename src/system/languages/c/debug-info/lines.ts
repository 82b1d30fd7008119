// DWARF's table of which line each instruction came from. It is stored as a program for a small machine.

import { resolve } from 'node:path';
import { Cursor } from './cursor';

export interface LineTable {
  /** By the numbers that entries and rows use. */
  files: string[];
  /** Each holds until the next. One with no line ends a stretch of code. */
  rows: { address: number; file: string; line: number }[];
}

const [EXTENDED, COPY, ADVANCE_ADDRESS, ADVANCE_LINE, SET_FILE, SKIP_AHEAD, ADVANCE_BY_WORD] = [
  0, 1, 2, 3, 4, 8, 9,
];
const [END_OF_STRETCH, SET_ADDRESS] = [1, 2];

/** `base` is where the compiler ran. */
export function readLines(section: Buffer, start: number, base: string): LineTable {
  const cursor = new Cursor(section, start);
  const end = start + 4 + cursor.unsigned(4);
  const version = cursor.unsigned(2);
  const code = cursor.unsigned(4) + cursor.at;
  const stride = cursor.unsigned(1);
  cursor.at += version >= 4 ? 2 : 1;
  const [lineBase, lineRange, opcodes] = [(cursor.unsigned(1) << 24) >> 24, ...cursor.block(2)];
  const operands = cursor.block(opcodes - 1);
  const files = readFiles(cursor, base);

  const rows: LineTable['rows'] = [];
  let [address, file, line, isDiscarded] = [0, 1, 1, false];
  const addRow = (shown = line): unknown =>
    isDiscarded || rows.push({ address, file: files[file], line: shown });
  const extended = (body: Cursor): void => {
    const opcode = body.unsigned(1);
    if (opcode === SET_ADDRESS) {
      address = body.unsigned(body.bytes.length - 1);
      // The linker has dropped this function.
      isDiscarded = address <= 1;
    } else if (opcode === END_OF_STRETCH) {
      addRow(0);
      [file, line] = [1, 1];
    }
  };
  for (cursor.at = code; cursor.at < end;) {
    const opcode = cursor.unsigned(1);
    if (opcode >= opcodes) {
      address += stride * Math.floor((opcode - opcodes) / lineRange);
      line += lineBase + ((opcode - opcodes) % lineRange);
      addRow();
    } else if (opcode === EXTENDED) extended(new Cursor(cursor.block(cursor.leb())));
    else if (opcode === COPY) addRow();
    else if (opcode === ADVANCE_ADDRESS) address += stride * cursor.leb();
    else if (opcode === ADVANCE_LINE) line += cursor.leb(true);
    else if (opcode === SET_FILE) file = cursor.leb();
    else if (opcode === SKIP_AHEAD) address += stride * Math.floor((255 - opcodes) / lineRange);
    else if (opcode === ADVANCE_BY_WORD) address += cursor.unsigned(2);
    else for (let left = operands[opcode - 1]; left > 0; left--) cursor.leb();
  }
  return { files, rows };
}

function readFiles(cursor: Cursor, base: string): string[] {
  const [folders, files] = [[base], ['']];
  for (let folder = cursor.text(); folder; folder = cursor.text()) folders.push(folder);
  for (let name = cursor.text(); name; name = cursor.text()) {
    const [folder] = [cursor.leb(), cursor.leb(), cursor.leb()];
    files.push(resolve(base, folders[folder], name));
  }
  return files;
}
