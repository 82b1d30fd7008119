// Has a copy of a Java file ask Guard.java for each path that it opens or changes. No line moves.

import { rewrite, type Syntax } from '../../../engine/program/syntax';
import { parse } from '../parser';
import { runtimeFile } from '../runtime-folder';
import { GRAMMAR } from './dialect';

type Method = 'changed' | 'read' | 'changedByName' | 'readByName';

const each = (names: string, methods: Method[]): [string, Method[]][] =>
  names.split(' ').map((name) => [name, methods]);

/** For each argument, the method of Guard.java that it goes through. */
const CONSTRUCTORS = new Map([
  ...each('FileWriter FileOutputStream PrintWriter PrintStream RandomAccessFile', ['changedByName']),
  ...each('Formatter FileHandler', ['changedByName']),
  ...each('FileReader FileInputStream', ['readByName']),
  ...each('Scanner', ['read']),
]);
/** Those of Files, FileChannel and ImageIO, which may be imported statically. */
const FUNCTIONS = new Map([
  ...each('write writeString newBufferedWriter newOutputStream newByteChannel open', [
    'changed',
    'read',
    'changed',
  ]),
  ...each('delete deleteIfExists createFile createDirectory createDirectories createSymbolicLink', [
    'changed',
  ]),
  ...each('createTempFile createTempDirectory setLastModifiedTime setPosixFilePermissions renameTo', [
    'changed',
  ]),
  ...each('move createLink', ['changed', 'changed']),
  ...each('copy', ['read', 'changed']),
  ...each('readString readAllLines readAllBytes lines newBufferedReader newInputStream exists size', [
    'read',
  ]),
]);
const HOLDER = /(^|\.)(Files|FileChannel|ImageIO)$/;
/** The methods of File that take no argument, or one other File. */
const ON_FILE = new Map([
  ...each('delete deleteOnExit createNewFile mkdir mkdirs setReadOnly renameTo', ['changed']),
  ...each('exists', ['read']),
]);
const USES_FILES = /\bjava\.(io|nio|util\.(Formatter|logging|\*))/;

/** To be compiled with the copies. */
export const guardSource = (): string => runtimeFile('Guard.java');

export async function withGuards(source: string): Promise<string> {
  if (!USES_FILES.test(source)) return source;
  const root = await parse('java', GRAMMAR, source);
  const isImported = /import\s+static\s+java\.nio\.file\.Files\b/.test(source);
  const guarded = new Map(root.all().flatMap((node) => pathsIn(node, isImported)));
  return rewrite(root, (node, inner) =>
    guarded.has(node) ? `hashscope.Guard.${guarded.get(node)}(${inner()})` : undefined,
  );
}

function pathsIn(node: Syntax, isImported: boolean): [Syntax, Method][] {
  // A literal number or a lambda is no path, and would lose its type on the way.
  const paired = (nodes: Syntax[], methods: Method[] = []): [Syntax, Method][] =>
    nodes.flatMap((each, at) =>
      methods[at] && !/^(lambda|method_reference|null|decimal|true|false)/.test(each.type)
        ? [[each, methods[at]]]
        : [],
    );
  if (node.kind === 'construct')
    return paired(node.args, CONSTRUCTORS.get(node.field('type')!.text.replace(/^.*\./, '')));
  if (node.kind !== 'call') return [];
  const [object, name] = [node.field('object'), node.field('name')!.text];
  if (object ? HOLDER.test(object.text) : isImported) return paired(node.args, FUNCTIONS.get(name));
  const isValue = object && !/^(super|this)$|(^|\.)[A-Z]\w*[a-z]\w*$/.test(object.text);
  if (!isValue || node.args.length !== Number(name === 'renameTo')) return [];
  return [...paired([object], ON_FILE.get(name)), ...paired(node.args, FUNCTIONS.get(name))];
}
