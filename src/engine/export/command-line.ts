import type { KeyOptions } from '../keys/options';
import { flagOf, type TableOptions } from '../tables/options';

export interface Invocation {
  kind: string;
  files: string[];
  options: KeyOptions & TableOptions & { keys?: string; bind?: string };
  /** Of a check: what the user's `main` is given. */
  main?: { arguments: string[]; inputFile?: string };
  /** Lines for standard input: the keys if there are no files, or a script. */
  input?: { lines: string[]; isScript: boolean };
}

function quoted(argument: string): string {
  return /^[\w@%+=:,./-]+$/.test(argument) ? argument : `'${argument.replaceAll("'", `'\\''`)}'`;
}

/** The command, for a POSIX shell, that builds the same structure. */
export function commandLine({ kind, files, options, input, main }: Invocation): string {
  const flags = Object.entries(options).flatMap(([name, value]: [string, unknown]): string[] => {
    // These two are guessed from a user's own code unless they are given.
    if (value === false && options.hashSource && /^(asIndex|ignoreCase)$/.test(name))
      return [flagOf(name).replace('--', '--no-')];
    if (typeof value === 'string' || typeof value === 'number') return [flagOf(name), String(value)];
    return value ? [flagOf(name)] : [];
  });
  const command = [
    ...(kind === 'table' ? ['stats'] : main ? ['check'] : ['structure', kind]),
    ...files.map((file) => (file.startsWith('-') ? `./${file}` : file)),
    ...flags,
    ...(input?.isScript ? ['--script', '-'] : []),
    ...(main?.arguments.length ? ['--', ...main.arguments] : []),
  ];
  const pipe = input ? `printf '%s\\n' ${input.lines.map(quoted).join(' ')} | ` : '';
  return `${pipe}hashscope ${command.map(quoted).join(' ')}${main?.inputFile ? ` < ${quoted(main.inputFile)}` : ''}`;
}
