import { basename, dirname } from 'node:path';
import type { Harness, OwnFunction } from '../../../engine/program/harness';
import { Program } from '../../../engine/program/program';
import { cellName, cellsIn } from '../../../engine/program/records';
import { KEY, type Routine, type Step } from '../../../engine/program/routine';
import { around, rewrite, type Edit, type Syntax } from '../../../engine/program/syntax';
import { unlessRefused } from '../../../engine/util/errors';
import type { Command } from '../../own-hash/process';
import type { Language } from '../language';
import { openTarget } from '../managed/target';
import { parse } from '../parser';
import { runtimeFile } from '../runtime-folder';
import { checkScript, isDemonstration, readScript, scriptForms, writeScript } from '../scripts';
import { bodyOf } from '../steps';
import { GRAMMAR, pythonDialect, readPython } from './dialect';
import { importedFiles } from './imports';
import { findPython } from './interpreter';
import { makingText } from './records';
import { managedPython } from './target/managed';

async function readWithImports(file: string): Promise<Program> {
  const treeOf = async (path: string): Promise<Syntax> => parse('python', GRAMMAR, await readScript(path));
  const root = await treeOf(file);
  const others = await Promise.all(
    importedFiles(file, root).map((path) => unlessRefused(() => treeOf(path))),
  );
  return new Program(
    root,
    pythonDialect(
      file,
      root,
      others.filter((other) => other !== undefined),
    ),
  );
}

export const python: Language = {
  names: ['Python'],
  extensions: /\.pyw?$/,

  read: readPython,
  target: (request, toolchain) => openTarget(managedPython, request, toolchain),

  async open(request) {
    const { file, toolchain, folder } = request;
    const [program, interpreter] = await Promise.all([readWithImports(file), findPython(toolchain, folder)]);
    const commandFor = async (script: object): Promise<Command> => ({
      program: interpreter,
      args: ['-B', runtimeFile('runner.py'), await writeScript(folder, { file, ...script })],
      // The runner imports a module from beside it.
      env: { PYTHONHASHSEED: '0', PYTHONSAFEPATH: '' },
    });
    return {
      program,
      files: [file],
      faults: [],
      assumptions: [],
      checkSyntax: async () =>
        checkScript(await commandFor({ source: program.root.text, routines: {}, form: 'text' }), request),
      keyForms: (key) => scriptForms(key).filter(({ id }) => id !== 'bigint'),
      async build(harness, own, form) {
        const routines = Object.fromEntries(
          harness.routines.map((routine) => [routine.name, printRoutine(routine, own)]),
        );
        const command = await commandFor({ source: sourceOf(own, harness), routines, form: form.id });
        return { routines: Object.keys(routines), command };
      },
    };
  },

  adapter(file, { owner, isStatic, shortName, name, parameters }) {
    const callee = owner ? `${owner}${isStatic ? '' : '()'}.${shortName}` : shortName;
    const text = `# Finish this so that it calls ${name} on one key, save it, and test adapted_hash.
import io
import runpy
import sys

# If the hash needs something that the program asks for, type the answers here, each before a \\n.
# sys.stdin = io.StringIO("1009\\n")

sys.path.insert(0, ${JSON.stringify(dirname(file))})
globals().update(runpy.run_path(${JSON.stringify(file)}, run_name=${JSON.stringify(basename(file, '.py'))}))


def adapted_hash(key: str) -> int:
    return ${callee}(${parameters.map((parameter, at) => (at === 0 ? 'key' : `${parameter.name}=...`)).join(', ')})
`;
    return { editorLanguage: 'python', text };
  },
};

function sourceOf(own: OwnFunction, { edit }: Harness): string {
  const quiet: Edit = (node) =>
    isDemonstration(own, node) ? `pass${node.text.replace(/[^\n]/g, '')}` : undefined;
  return rewrite(own.program.root, around(quiet, edit));
}

function keyText({ plan }: OwnFunction): string {
  if (!plan) return `${KEY} = hashscope_this_key()`;
  const cells = cellsIn(plan.making).map(({ place }) => cellName(place));
  return `${cells.join(', ')}, = hashscope_this_key(); ${KEY} = hashscope_keep(${makingText(plan.making)})`;
}

function printRoutine(routine: Routine, own: OwnFunction): string {
  const key = keyText(own);
  const { beside, object, globals } = routine;
  const owner = beside.owner ?? 'None';
  // Python drops a class's leading underscores when it renames `self.__hash`, so this class can reach that method.
  return [
    `class _${owner.replace(/^.*\./, '')}:`,
    '    def run(self, cls):',
    ...printSteps(bodyOf(routine), 2, key),
    'def hashscope_main(holder):',
    ...printSteps([...globals, ...(object?.steps ?? [])], 1, key),
    `    holder.run(${object ? `${owner}(${object.args.join(', ')})` : owner}, ${owner})`,
    `hashscope_main(_${owner.replace(/^.*\./, '')})`,
  ].join('\n');
}

function printSteps(steps: readonly Step[], depth: number, key: string): string[] {
  const indent = '    '.repeat(depth);
  const block = (head: string, inner: readonly Step[]): string[] => [
    indent + head,
    ...printSteps(inner, depth + 1, key),
  ];
  const print = (step: Step): string | string[] => {
    switch (step.kind) {
      case 'key':
        return indent + key;
      case 'declare':
        return `${indent}${step.name} = ${step.value ?? 'None'}`;
      case 'blank':
        return `${indent}${step.name} = hashscope_blank()`;
      case 'global':
        return `${indent}globals()['${step.name}'] = ${step.value}`;
      case 'run':
        return indent + step.text;
      case 'if':
        return [...block(`if ${step.condition}:`, step.then), ...block('else:', step.otherwise)];
      case 'while':
        return block(`while ${step.condition}:`, step.steps);
    }
  };
  return steps.length > 0 ? steps.flatMap(print) : [`${indent}pass`];
}
