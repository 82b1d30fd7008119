import { createRequire } from 'node:module';

/** The user's script that an import names. TypeScript names its files as the JavaScript that they will become. */
export function ownFile(from: string, specifier: string): string | undefined {
  const stem = specifier.replace(/\.js$/, '');
  for (const candidate of specifier.startsWith('.') ? [specifier, `${stem}.ts`, `${stem}/index.ts`] : []) {
    try {
      const file = createRequire(from).resolve(candidate);
      return /\.[cm]?[jt]s$/.test(file) ? file : undefined;
    } catch {
      continue;
    }
  }
  return undefined;
}
