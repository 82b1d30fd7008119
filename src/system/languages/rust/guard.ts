// Has a copy of a Rust file ask guard.rs for each path that it opens or changes. No line moves.

import { rewrite, type Syntax } from '../../../engine/program/syntax';
import { parse } from '../parser';
import { runtimeFile } from '../runtime-folder';
import { GRAMMAR } from './dialect';

type Use = 'read' | 'changed';

/** By the name of a function in `std::fs`, what it does to each path. */
const USES: [RegExp, Use[]][] = [
  [/^(File::create(_new)?|write|remove_(file|dir|dir_all)|create_dir(_all)?|set_permissions)$/, ['changed']],
  [/^(rename|hard_link)$/, ['changed', 'changed']],
  [/^copy$/, ['read', 'changed']],
  [/^(File::open|read|read_to_string)$/, ['read']],
];

export async function withGuards(source: string): Promise<string> {
  if (!/\bfs\b/.test(source)) return source;
  const root = await parse('rust', GRAMMAR, source);
  const nodes = root.all();
  const imported = nodes
    .filter(({ type, text }) => type === 'use_declaration' && /\bfs::/.test(text))
    .flatMap(({ text }) => /\bfs::(\{[^}]*\}|\w+)/.exec(text)?.[1].match(/\w+/g) ?? []);
  const guarded = new Map(
    nodes.flatMap((call) =>
      usesOf(call, imported).flatMap((use, at): [Syntax, Use][] =>
        call.args[at] ? [[call.args[at], use]] : [],
      ),
    ),
  );
  if (guarded.size === 0) return source;
  const text = rewrite(root, (node, inner) =>
    guarded.has(node) ? `crate::hashscope_guard::${guarded.get(node)}(${inner()})` : undefined,
  );
  return `${text}\n#[path = ${JSON.stringify(runtimeFile('guard.rs'))}] mod hashscope_guard;\n`;
}

function usesOf(call: Syntax, imported: readonly string[]): Use[] {
  const callee = call.type === 'call_expression' ? call.field('function')!.text.replace(/\s/g, '') : '';
  if (/(OpenOptions::new|File::options)\(\).*\.open$|^\w*opt\w*\.(.*\.)?open$/.test(callee))
    return ['changed'];
  const name = callee.replace(/^(::)?(std::)?fs::/, '');
  const isOfLibrary = name !== callee || name.startsWith('File::') || imported.includes(name);
  return (isOfLibrary && USES.find(([pattern]) => pattern.test(name))?.[1]) || [];
}
