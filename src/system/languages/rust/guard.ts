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

const BEFORE_ARGUMENTS = 'fn f() {g';
const MAKES_OPTIONS = /^((::)?std::)?(fs::)?(OpenOptions::new|File::options)\(\)/;

export async function withGuards(source: string): Promise<string> {
  if (!/\bfs\b/.test(source)) return source;
  const root = await parse('rust', GRAMMAR, source);
  const imported = root
    .all()
    .filter(({ type, text }) => type === 'use_declaration' && /\bfs::/.test(text))
    .flatMap(({ text }) => /\bfs::(\{[^}]*\}|\w+)/.exec(text)?.[1].match(/\w+/g) ?? []);
  const text = await guardedText(root, imported);
  if (text === source) return source;
  return `${text}\n#[path = ${JSON.stringify(runtimeFile('guard.rs'))}] mod hashscope_guard;\n`;
}

async function guardedText(root: Syntax, imported: readonly string[]): Promise<string> {
  const paths = new Map<Syntax, Use>();
  const macroArguments = new Map<Syntax, string>();
  for (const node of root.all()) {
    usesOf(node, imported).forEach((use, at) => node.args[at] && paths.set(node.args[at], use));
    // The parser leaves a macro's arguments as bare tokens, so they are read again as those of a call.
    if (node.type === 'token_tree' && node.parent?.type === 'macro_invocation' && node.text.startsWith('(')) {
      const asCall = await parse('rust', GRAMMAR, `${BEFORE_ARGUMENTS}${node.text}}`);
      macroArguments.set(node, (await guardedText(asCall, imported)).slice(BEFORE_ARGUMENTS.length, -1));
    }
  }
  return rewrite(root, (node, inner) =>
    paths.has(node) ? `crate::hashscope_guard::${paths.get(node)}(${inner()})` : macroArguments.get(node),
  );
}

function usesOf(call: Syntax, imported: readonly string[]): Use[] {
  const callee = call.type === 'call_expression' ? call.field('function')!.text.replace(/\s/g, '') : '';
  if (callee.endsWith('.open') && (MAKES_OPTIONS.test(callee) || holdsOptions(callee.split('.')[0], call)))
    return ['changed'];
  const name = callee.replace(/^(::)?(std::)?fs::/, '');
  const isOfLibrary = name !== callee || name.startsWith('File::') || imported.includes(name);
  return (isOfLibrary && USES.find(([pattern]) => pattern.test(name))?.[1]) || [];
}

/** Whether the variable was last declared, before this use, as an `OpenOptions`. */
function holdsOptions(name: string, use: Syntax): boolean {
  const declaration = use
    .closest(({ type }) => type === 'function_item')
    ?.all()
    .findLast(
      (node) =>
        node.type === 'let_declaration' && node.end <= use.start && node.field('pattern')?.text === name,
    );
  return MAKES_OPTIONS.test(declaration?.field('value')?.text ?? '');
}
