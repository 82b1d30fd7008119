import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PRELUDE = `#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define EACH(count) for (int i = 0; i < (count); i++)
static char buffer[16];
#define WORD(i) (snprintf(buffer, sizeof buffer, "w%d", i), buffer)`;

export const textOf = ({ types, body }) =>
  `${PRELUDE}\n${types}\nint main(void)\n{\n${body}\n*(volatile int *) 0 = 1; // the end\n}\n`;

/** Compiles a program that ends in a segmentation fault, unless the debugger stops it on `stopLine`, just before. */
export function compile(folder, name, { types, body, isCpp, rename = (text) => text }, flags = ['-g']) {
  const source = join(folder, `${name}.${isCpp ? 'cpp' : 'c'}`);
  const text = rename(textOf({ types, body }));
  writeFileSync(source, text);
  execFileSync(isCpp ? 'g++' : 'cc', [...flags, '-O0', '-w', source, '-o', join(folder, name)]);
  const lineOf = (marker) => text.split('\n').findIndex((line) => line.includes(marker));
  return { source, program: join(folder, name), lineOf, stopLine: lineOf('// the end') + 1 };
}

/** Loading the C library's debug symbols takes most of a launch, and most users have none. */
const WITHOUT_LIBRARY_SYMBOLS = {
  'lldb-dap': ['settings set symbols.enable-external-lookup false'],
  gdbtarget: ['set debug-file-directory'],
};

export const launchOf = (program, type = 'lldb-dap') => ({
  type,
  request: 'launch',
  name: 'program',
  program,
  disableASLR: false,
  initCommands: WITHOUT_LIBRARY_SYMBOLS[type],
});
