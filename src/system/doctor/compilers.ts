// What each C and C++ compiler can do, found by checking a small program that has a known fault.

import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Tool } from '../../engine/own-hash/doctor-report';
import type { Toolchain } from '../../engine/own-hash/toolchain';
import { InputError } from '../../engine/util/errors';
import { check } from '../check/check';
import { Compiler, compilerNames, INSTALL_ADVICE } from '../languages/c/compiler';
import { failedHooks } from '../languages/c/failed-hooks';
import type { Flavour } from '../languages/c/grammar';
import { programPath } from '../own-hash/process';
import { fileBehind, versionOf } from './version';

const LANGUAGES: Record<Flavour, string> = { c: 'C', cpp: 'C++' };
const SHORT_ALLOCATION = `#include <stdlib.h>
#include <string.h>
int main(void) {
  char *word = (char *)malloc(3);
  strcpy(word, "dog");
  word[3] = 0;
  free(word);
  return 0;
}
`;

async function trial(
  file: string,
  flavour: Flavour,
  toolchain: Toolchain,
): Promise<Pick<Tool, 'checks' | 'advice'>> {
  try {
    await failedHooks.forget(await Compiler.find(flavour, toolchain, dirname(file)));
    const { report } = await check({ files: [file] }, toolchain);
    const checks = ['a hash', 'the answers of a table, list or tree'];
    const seesMemory = !report.unchecked.some((what) => what.startsWith('memory errors'));
    if (seesMemory && report.findings.length > 0) return { checks: [...checks, 'memory errors and leaks'] };
    return { checks, advice: `It cannot show most memory errors. ${INSTALL_ADVICE}, in a newer version.` };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { checks: [], advice: error.message.replace(/ Run hashscope doctor.*/, '') };
  }
}

export async function compilersFor(flavour: Flavour, toolchain: Toolchain, folder: string): Promise<Tool[]> {
  const language = LANGUAGES[flavour];
  const file = join(folder, `trial.${flavour}`);
  await writeFile(file, SHORT_ALLOCATION);
  const tools: Tool[] = [];
  const tried = new Set<string | undefined>([undefined]);
  for (const compiler of compilerNames(flavour, toolchain)) {
    const program = programPath(compiler, toolchain.base);
    if (tried.has(fileBehind(program))) continue;
    tried.add(fileBehind(program));
    const [version, outcome] = await Promise.all([
      versionOf(program, folder),
      trial(file, flavour, { ...toolchain, compiler }),
    ]);
    const isUsed = outcome.checks.length > 0 && !tools.some((tool) => tool.isUsed);
    tools.push({ kind: 'compiler', language, program: compiler, version, isUsed, ...outcome });
  }
  const advice = toolchain.compiler
    ? `There is no ${compilerNames(flavour, toolchain)[0]}. Correct or clear the compiler setting.`
    : `${INSTALL_ADVICE}.`;
  return tools.length > 0 ? tools : [{ kind: 'compiler', language, checks: [], advice }];
}
