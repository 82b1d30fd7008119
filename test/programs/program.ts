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

/** Compiles a program that ends in a segmentation fault, which is where the debugger stops. */
export function compile(folder, name, { types, body }, flags = ['-g']) {
  const source = join(folder, `${name}.c`);
  const text = `${PRELUDE}\n${types}\nint main(void)\n{\n${body}\n*(volatile int *) 0 = 1;\n}\n`;
  writeFileSync(source, text);
  execFileSync('cc', [...flags, '-O0', '-w', source, '-o', join(folder, name)]);
  return {
    source,
    program: join(folder, name),
    lineOf: (marker) => text.split('\n').findIndex((line) => line.includes(marker)),
  };
}

export const launchOf = (program) => ({
  type: 'lldb-dap',
  request: 'launch',
  name: 'program',
  program,
  disableASLR: false,
});
