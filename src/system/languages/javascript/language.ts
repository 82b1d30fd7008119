import { basename } from 'node:path';
import type { Harness, OwnFunction } from '../../../engine/program/harness';
import { cellName, cellsIn } from '../../../engine/program/records';
import { KEY, variablesIn, type Routine, type Step } from '../../../engine/program/routine';
import { around, rewrite, type Edit, type Syntax } from '../../../engine/program/syntax';
import type { Command } from '../../own-hash/process';
import type { Language } from '../language';
import { openTarget } from '../managed/target';
import { runtimeFile } from '../runtime-folder';
import { checkScript, isDemonstration, readScript, scriptForms, writeScript } from '../scripts';
import { bodyOf, printSteps } from '../steps';
import { readJavascript } from './dialect';
import { makingText } from './records';
import { STATEMENT_MARK } from './statements';
import { managedJavascript } from './target/managed';

export const javascript: Language = {
  names: ['JavaScript', 'TypeScript'],
  extensions: /\.[cm]?[jt]s$/,

  read: readJavascript,
  target: (request, toolchain) => openTarget(managedJavascript, request, toolchain),

  async open(request) {
    const { file, folder } = request;
    const program = await javascript.read(file, (await readScript(file)).replace(/^#!.*/, ''));
    const commandFor = async (source: string, form: string): Promise<Command> => ({
      program: process.execPath,
      args: [runtimeFile('runner.js'), await writeScript(folder, { file, source, form })],
      env: { ELECTRON_RUN_AS_NODE: '1' },
    });
    return {
      program,
      files: [file],
      faults: [],
      assumptions: [],
      checkSyntax: async () => checkScript(await commandFor(program.root.text, 'text'), request),
      keyForms: scriptForms,
      async build(harness, own, form) {
        const command = await commandFor(sourceOf(own, harness), form.id);
        return { routines: harness.routines.map(({ name }) => name), command };
      },
    };
  },

  adapter(file, { owner, isStatic, shortName, name, parameters }) {
    const isTyped = file.endsWith('ts');
    const callee = owner ? `${isStatic ? owner : `new ${owner}()`}.${shortName}` : shortName;
    const text = `// Finish this so that it calls ${name} on one key, paste it at the end of ${basename(file)}, and test adaptedHash.
function adaptedHash(${isTyped ? 'key: string): number' : 'key)'} {
  return ${callee}(${parameters.map((parameter, at) => (at === 0 ? 'key' : `/* ${parameter.name} */ undefined`)).join(', ')});
}
`;
    return { editorLanguage: isTyped ? 'typescript' : 'javascript', text };
  },
};

function keyText({ plan }: OwnFunction): string {
  if (!plan) return `${KEY} = hashscope_this_key();`;
  const cells = cellsIn(plan.making).map(({ place }) => cellName(place));
  return `const [${cells.join(', ')}] = hashscope_this_key(); ${KEY} = ${makingText(plan.making)};`;
}

function print(steps: readonly Step[], own: OwnFunction): string {
  const statements = printSteps(steps, (step) => {
    if (step.kind === 'key') return keyText(own);
    return `${step.name} = ${step.kind === 'blank' ? 'hashscope_blank()' : step.value};`;
  });
  return `${variablesIn(steps)
    .map((name) => `let ${name};`)
    .join(' ')} ${statements}`;
}

/**
 * Each routine goes at the start of the block or class that its function is in, where it sees the same names,
 * private ones too, and is in place even if the file then throws. No line is added, so errors keep their numbers.
 */
function sourceOf(own: OwnFunction, { routines, edit }: Harness): string {
  const { program } = own;
  const additions = new Map<Syntax, string>();
  const add = (scope: Syntax, text: string): void =>
    void additions.set(scope, (additions.get(scope) ?? '') + text);
  for (const routine of routines) place(own, routine, add);
  const withAdditions: Edit = (node, inner) => {
    if (isDemonstration(own, node)) return `;${node.text.replace(/[^\n]/g, '')}`;
    const addition = additions.get(node);
    if (addition === undefined) return undefined;
    return node === program.root ? addition + inner() : `{${addition}${inner().slice(1)}`;
  };
  const isParsed = program.root.items.every(({ type }) => type !== 'ERROR');
  const marked: Edit = (node, inner) =>
    isParsed && node.parent === program.root && node.kind !== 'comment'
      ? STATEMENT_MARK + inner()
      : undefined;
  return rewrite(program.root, around(marked, around(withAdditions, edit)));
}

function place(own: OwnFunction, routine: Routine, add: (scope: Syntax, text: string) => void): void {
  const { program } = own;
  const { name, beside, object, globals } = routine;
  const blockAround = (node: Syntax): Syntax =>
    node.closest(({ type }) => type === 'statement_block') ?? program.root;
  const body = `{ ${print(bodyOf(routine), own)} }`;
  const members = beside.node.closest(({ type }) => /^(class_body|statement_block)$/.test(type));
  const isInClass = members?.type === 'class_body';
  const maker = program.functions.find(
    (func) => func.isConstructor && func.owner === beside.owner && func.body.contains(beside.node),
  );
  if (isInClass) add(members, `${beside.isStatic ? 'static ' : ''}hashscope_${name}_body() ${body}`);
  else
    add(blockAround(beside.node), `hashscope_bodies.${name} = ${maker ? '() =>' : 'function ()'} ${body};`);

  const made = object ? `hashscope_make(${[beside.owner, ...object.args].join(', ')})` : beside.owner;
  const start = isInClass
    ? `${made}.hashscope_${name}_body()`
    : `const hashscope_object = ${made}; hashscope_bodies.${name}.call(hashscope_object)`;
  const steps = print([...globals, ...(object?.steps ?? [])], own);
  add(blockAround(maker?.node ?? beside.node), `hashscope_routines.${name} = () => { ${steps} ${start}; };`);
}
