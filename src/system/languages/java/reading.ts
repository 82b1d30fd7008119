// Since JDK 25 a file may have methods and fields with no class around them, and may import a whole module. The parser
// and the harness know neither, so they get the same program as an ordinary class, on the same lines.

import { basename } from 'node:path';
import { Program } from '../../../engine/program/program';
import type { Syntax } from '../../../engine/program/syntax';
import { parse } from '../parser';
import { GRAMMAR, javaDialect } from './dialect';

const BASE_MODULE = /^[ \t]*import\s+module\s+java\.base\s*;/m;
/** An older JDK has no class `IO`. */
const NEW_PRINT = /(?<![\w.])IO(?=\.print(ln)?\()/g;
const BASE_PACKAGES = [
  ...['io', 'math', 'net', 'nio', 'nio.charset', 'nio.file', 'security', 'text', 'time', 'util', 'util.zip'],
  ...['util.concurrent', 'util.concurrent.atomic', 'util.function', 'util.regex', 'util.stream'],
]
  .map((name) => `import java.${name}.*;`)
  .join('');

export async function parseJava(file: string, written: string): Promise<Syntax> {
  const text = written.replace(BASE_MODULE, BASE_PACKAGES);
  const root = await parse('java', GRAMMAR, text);
  const isMain = (node: Syntax): boolean =>
    node.type === 'method_declaration' && node.field('name')?.text === 'main';
  // A stray brace can leave methods outside their class too.
  if (!root.items.some(isMain) || root.items.some(({ type }) => type === 'ERROR')) return root;
  const start = root.items.findLast(({ type }) => type === 'import_declaration')?.end ?? 0;
  const head = `${BASE_PACKAGES} final class ${basename(file, '.java').replace(/^(?=\d)|[^\w$]/g, '_')} {`;
  const body = text.slice(start).replace(NEW_PRINT, 'System.out');
  return parse('java', GRAMMAR, `${text.slice(0, start)}${head}${body}\n}`);
}

export async function readJava(file: string, text: string): Promise<Program> {
  const root = await parseJava(file, text);
  return new Program(root, javaDialect(file, root));
}
