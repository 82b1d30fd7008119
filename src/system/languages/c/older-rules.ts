// Code that a course's compiler builds may be refused by a newer one. The compiler is asked which rules it needs.

import type { Exit } from '../../own-hash/process';
import type { Compiler } from './compiler';
import type { Flavour } from './grammar';
import type { Allowance } from './supplies';

const older = (standard: string): Allowance => ({
  flags: [`-std=${standard}`],
  text: `an older standard (-std=${standard})`,
});

/** The mildest first. C is always compiled with the first, so that one is only for the report. */
const ALLOWANCES: Record<Flavour, Allowance[]> = {
  c: [
    { flags: [], text: 'some errors to be taken as warnings, as they were before gcc 14 and clang 16' },
    older('gnu11'),
    // It leaves the names of POSIX, such as `random`, to the user.
    older('c11'),
  ],
  cpp: [older('gnu++17'), older('gnu++14')],
};

/** The one that takes away most errors and brings no new one. `input` are the arguments that name the user's file. */
export async function allowanceFor(
  compiler: Compiler,
  input: readonly string[],
): Promise<Allowance | undefined> {
  const args = ['-fsyntax-only', ...input];
  const linesIn = (exit: Exit): string[] | undefined => {
    const lines = new Set(compiler.faultsIn(exit).map(({ file, line }) => `${file}:${line}`));
    return exit.code === 0 || lines.size > 0 ? [...lines] : undefined;
  };
  // gcc's -w would also hide what it has lately made an error.
  let refused = linesIn(await compiler.strictly(args)) ?? [];
  if (refused.length === 0) return undefined;
  const allowances = ALLOWANCES[compiler.flavour];
  const tries = await Promise.all(allowances.map(({ flags }) => compiler.with(flags).run(args)));
  let best: Allowance | undefined;
  for (const [at, lines] of tries.map(linesIn).entries()) {
    if (!lines || lines.length >= refused.length || lines.some((line) => !refused.includes(line))) continue;
    [best, refused] = [allowances[at], lines];
  }
  return best;
}
