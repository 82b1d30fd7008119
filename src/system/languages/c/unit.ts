// The preprocessor's output, with the user's own lines set apart to be parsed. Everything else, the system's
// headers and the marks that say where a line came from, is folded into a comment and unfolded for the compiler.

import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Location } from '../../../engine/program/program';
import type { Syntax } from '../../../engine/program/syntax';
import { locator } from '../parser';

const LINE_MARK = /^#(?:line)? (\d+) "((?:[^"\\]|\\.)*)"(.*)/;
const DEFINITION = /^#(define|undef) (\w+)(\()?(.*)/;
const FOLDED = /\/\*hashscope (\d+)\*\//g;
const LITERAL = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\*hashscope \d+\*\//g;
const UNTYPED_FUNCTION = /^(?!_|(?:static_assert|asm|typeof|decltype|alignas)\b)\w+ *\((?! *[*&])/;
const CODE_PAGES = [
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((page) => `windows-${page}`),
  ...['gbk', 'shift_jis', 'euc-kr', 'big5'],
];

interface Macro {
  body: string;
  location: Location;
}

/** Old C lets a function such as `main()` leave out its `int`, which the parser needs. */
function withReturnTypes(lines: readonly string[]): string[] {
  let [depth, last] = [0, ';'];
  return lines.map((line) => {
    const code = line.replace(LITERAL, '').trim();
    const lacksType = depth === 0 && ';}'.includes(last) && UNTYPED_FUNCTION.test(code);
    depth += code.split('{').length - code.split('}').length;
    last = code.at(-1) ?? last;
    return lacksType ? `int ${line}` : line;
  });
}

export class TranslationUnit {
  /** Read as Latin-1, which keeps every byte as it is, whatever the encoding. */
  readonly text: string;
  /** The user's files that went into it. */
  readonly files: string[];
  readonly isClang: boolean;
  /** The size of a pointer. */
  readonly word: number;
  /** What the linker's symbols begin with: an underscore on macOS. */
  readonly symbolPrefix: string;
  private readonly folded: string[] = [];
  private readonly origins: { file: string; line: number }[] = [];
  private readonly macros = new Map<string, Macro>();
  private readonly lineOf: ReturnType<typeof locator>;

  /** `base` is where the preprocessor ran. */
  constructor(output: string, base: string) {
    const [own, system] = [new Set<string>(), new Set<string>()];
    const names = new Map<string, string>();
    const lines: string[] = [];
    let [file, line, isSystem, pending] = ['', 1, true, [] as string[]];
    const keep = (text: string): void => {
      lines.push(text);
      this.origins.push({ file, line });
    };
    const fold = (): void => {
      if (pending.length > 0) keep(`/*hashscope ${this.folded.push(pending.join('\n')) - 1}*/`);
      pending = [];
    };
    for (const text of output.split(/\r?\n/)) {
      const mark = text.startsWith('#') ? LINE_MARK.exec(text) : null;
      if (mark) {
        const name = names.get(mark[2]) ?? pathIn(mark[2], base);
        names.set(mark[2], name);
        [file, line] = [name.startsWith('<') ? name : resolve(base, name), Number(mark[1])];
        if (name.startsWith('<') || (/ 1\b.* 3\b/.test(mark[3]) && !own.has(file))) system.add(file);
        isSystem = system.has(file);
        if (!isSystem) own.add(file);
        // In UTF-8, so that the compiler's errors and debugging information are too.
        pending.push(`# ${mark[1]} ${quoted(name)}${mark[3]}`);
        continue;
      }
      const definition = text.startsWith('#') ? DEFINITION.exec(text) : null;
      if (definition && !isSystem && !definition[3])
        this.macros.set(definition[2], { body: definition[4].trim(), location: { file, line, column: 1 } });
      if (isSystem || text.startsWith('#')) {
        pending.push(definition ? '' : text);
      } else {
        fold();
        keep(text);
      }
      line++;
    }
    fold();
    this.text = withReturnTypes(lines).join('\n');
    this.files = [...own];
    this.isClang = output.includes('#define __clang__ ');
    this.word = output.includes('#define __SIZEOF_POINTER__ 4') ? 4 : 8;
    this.symbolPrefix = output.includes('#define __USER_LABEL_PREFIX__ _') ? '_' : '';
    this.lineOf = locator('', this.text);
  }

  get library(): string {
    return this.folded.join('\n');
  }

  /** The preprocessor moves text within a line, so there is no column. */
  locate = (node: Pick<Syntax, 'start'>): Location => ({
    ...this.origins[this.lineOf(node).line - 1],
    column: 1,
  });

  /** Whether a node lies on a line of the user's source. */
  covers(node: Syntax, { file, line }: Pick<Location, 'file' | 'line'>): boolean {
    const [first, last] = [this.lineOf(node).line, this.lineOf({ start: node.end - 1 }).line];
    return this.origins.slice(first - 1, last).some((origin) => origin.file === file && origin.line === line);
  }

  /** A line that tells the compiler that what follows is at this node. */
  markOf(node: Pick<Syntax, 'start'>): string {
    const { file, line } = this.locate(node);
    return `\n# ${line} ${quoted(file)}\n`;
  }

  unfold(text: string): Buffer {
    return Buffer.from(
      text.replace(FOLDED, (_, index: string) => this.folded[Number(index)]),
      'latin1',
    );
  }

  /** The macros that are defined as just this number. */
  macrosOf(value: number): { name: string; location: Location }[] {
    const macros = [...this.macros].filter(([, { body }]) => parseInt(body.replace(/^\(/, '')) === value);
    return macros.map(([name, { location }]) => ({ name, location }));
  }

  /** The macro on a node's line, or in one that is, that became the node. */
  constantBehind = (node: Syntax): { name: string; location: Location } | undefined => {
    const { file, line } = this.locate(node);
    const tidy = (text: string): string => text.replace(/[\s()]/g, '');
    const expand = (text: string, depth = 0): string =>
      text.replace(/\w+/g, (word) =>
        this.macros.has(word) && depth < 8 ? expand(this.macros.get(word)!.body, depth + 1) : word,
      );
    const written = this.files.includes(file)
      ? (readFileSync(file, 'latin1').split('\n')[line - 1] ?? '')
      : '';
    const name = written
      .match(/\w+/g)
      ?.findLast((word) => this.macros.has(word) && tidy(expand(word)) === tidy(node.text));
    return name === undefined ? undefined : { name, location: this.macros.get(name)!.location };
  };
}

const quoted = (path: string): string => Buffer.from(JSON.stringify(path)).toString('latin1');

/** MinGW before 13 writes a path in the system's code page. The right one is that in which the file exists. */
function pathIn(mark: string, base: string): string {
  const unescaped = mark.replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code, 8)) : code,
  );
  const bytes = Buffer.from(unescaped, 'latin1');
  if (isUtf8(bytes)) return bytes.toString();
  const spellings = CODE_PAGES.map((page) => new TextDecoder(page).decode(bytes, { stream: true }));
  return spellings.find((path) => existsSync(resolve(base, path))) ?? spellings[0];
}
