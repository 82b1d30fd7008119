// Who gets each name when a user's code is linked with ours. Their calls to parts of the C library are pointed at our
// runtime, and a function or variable of theirs that has the name of one that we need is given another.

import type { Edit, Syntax } from '../../../engine/program/syntax';
import { OWN } from './own-names';
import type { Reading } from './reading';

export const CS50_FUNCTIONS = ['char', 'double', 'float', 'int', 'long', 'long_long', 'string'].map(
  (type) => `get_${type}`,
);

/** Those that runtime/check.c stands in for, or checks first. */
const CHECKED = [
  ...['malloc', 'calloc', 'realloc', 'reallocarray', 'free', 'strdup', 'strndup', 'getline', 'getdelim'],
  ...['strlen', 'strcpy', 'strncpy', 'strcat', 'strcmp', 'strncmp', 'strcasecmp', 'strncasecmp'],
  ...['memcpy', 'memmove', 'memset', 'memcmp', 'fopen', 'fclose', 'fgets', 'puts'],
  ...['getchar', 'getc', 'fgetc', 'gets', 'fflush', ...(process.platform === 'win32' ? ['getch'] : [])],
  ...['printf', 'fprintf', 'sprintf', 'snprintf', 'scanf', 'fscanf', 'sscanf'],
  ...['time', 'clock', 'gettimeofday', 'clock_gettime', 'getpid', 'getrandom', 'getentropy', 'arc4random'],
  ...['sleep', 'usleep', 'nanosleep', '__assert_fail', '__assert_rtn', '_assert'],
  ...CS50_FUNCTIONS,
];

/** Those that can change a file, for which runtime/guard.c stands in. */
const GUARDED = [
  ...['fopen', 'freopen', 'open', 'creat', 'remove', 'unlink', 'rename', 'mkdir', 'rmdir', 'system'],
  process.platform === 'win32' ? 'fopen_s' : 'truncate',
];

/** What the runtime calls. A test compares this with what the linker says. */
export const NEEDED = new Set([
  ...CHECKED,
  ...GUARDED,
  ...['read', 'write', 'close', 'lseek', 'dup2', 'ftruncate', 'stat', 'getcwd', 'getenv', 'exit', 'atexit'],
  ...['fork', 'waitpid', 'mmap', 'alarm', 'signal', 'sigaction', 'sigaltstack', 'setitimer'],
  ...['getrlimit', 'setrlimit', 'fread', 'fwrite', 'feof', 'ftell', 'clearerr', 'setvbuf'],
  ...['vprintf', 'vfprintf', 'vsnprintf', 'vfscanf', 'vsscanf', 'stdin', 'stdout', 'stderr'],
  ...['strchr', 'strstr', 'strspn', 'strcspn', 'memchr', 'bcmp', 'tolower', 'isspace', 'isalnum', 'isalpha'],
  ...['strtod', 'strtol', 'strtoll', 'strtoull', 'atoi', 'atoll', 'labs'],
]);

/** A header may give a function a symbol of its own, which would overrule ours, or on Windows a place in a DLL. */
const declarationsOf = (names: readonly string[]): RegExp[] => [
  new RegExp(`(\\b(?:${names.join('|')}) ?\\([^;{]*?)__asm(?:__)? ?\\([^()]*\\)`, 'g'),
  new RegExp(`()__attribute__ ?\\(\\(_*dllimport_*\\)\\)(?=[^;{]{0,200}\\b(?:${names.join('|')}) ?\\()`, 'g'),
];

/** Where the file streams of libstdc++ and libc++ open a file. In both, these bits of the mode mean `app` and `out`. */
const STREAM_OPENING = /\b(_M_filebuf|__sb_)\.open\(__s, ([^()]+)\)/g;
const STREAM_IN_LIBRARY = /extern template class [^;]*\bbasic_[io]?fstream<char>;/g;
const STREAM_GUARD = `extern "C" const char *hashscope_guard_path(const char *, int);
inline const char *hashscope_stream_path(const char *path, int mode) { return hashscope_guard_path(path, (mode & 0x11) != 0); }
inline const wchar_t *hashscope_stream_path(const wchar_t *path, int) { return path; }
template <class Text> const char *hashscope_stream_path(const Text &path, int mode) { return hashscope_stream_path(path.c_str(), mode); }`;

type Part = Pick<Reading, 'program' | 'unit' | 'compiler'>;

const isGlobal = (node: Syntax): boolean =>
  !node.closest(
    ({ kind, type }) => kind === 'function' || kind === 'class' || type === 'namespace_definition',
  );

const isMarked = (node: Syntax, word: string): boolean =>
  node
    .closest(({ kind }) => kind === 'declaration' || kind === 'function')!
    .items.some(({ type, text }) => type === 'storage_class_specifier' && text === word);

/** The functions and variables that a file defines under their plain names. C++ does so only for variables. */
function definitionsIn({ program, compiler }: Part): { name: string; isShared: boolean }[] {
  const functions = program.functions
    .filter(({ shortName }) => compiler.flavour === 'c' && NEEDED.has(shortName))
    .map(({ shortName, body }) => ({ name: shortName, node: body }));
  const variables = program.variables.filter(
    ({ name, node }) => NEEDED.has(name) && isGlobal(node) && !isMarked(node, 'extern'),
  );
  return [...functions, ...variables].map(({ name, node }) => ({
    name,
    isShared: !isMarked(node, 'static'),
  }));
}

export class Symbols {
  /** The user's own, which the runtime needs too. */
  private readonly taken: Set<string>;
  private readonly redirected: Map<string, string>;

  /** `others` are the program's other files. `isChecked`: it is linked with runtime/check.c. */
  constructor(
    private readonly part: Part,
    others: readonly Part[],
    private readonly isChecked: boolean,
  ) {
    const shared = others.flatMap(definitionsIn).filter(({ isShared }) => isShared);
    this.taken = new Set([...definitionsIn(part), ...shared].map(({ name }) => name));
    this.redirected = new Map([
      ...GUARDED.map((name): [string, string] => [name, `hashscope_guard_${name}`]),
      ...(isChecked ? CHECKED : []).map((name): [string, string] => [name, `hashscope_${name}`]),
    ]);
    for (const name of this.taken) this.redirected.delete(name);
  }

  /** In C++ a macro would rename the library's methods too, so a variable is given its symbol where it is declared. */
  edit: Edit = (node, inner) => {
    const isWhole = ['declaration', 'init_declarator'].includes(node.parent?.type ?? '');
    if (this.isC || !isWhole || node.role !== 'declarator' || node.type === 'init_declarator')
      return undefined;
    const name = /^[*&\s]*(\w+)\s*(\[|$)/.exec(node.text)?.[1] ?? '';
    return this.taken.has(name) && isGlobal(node)
      ? `${inner()} __asm__("${this.literal(OWN + name)}")`
      : undefined;
  };

  /** What goes before the file. */
  get preamble(): string {
    const { isC, part, taken } = this;
    // gcc does not apply the pragma to a function that is defined before it is declared.
    const rename = (name: string): string =>
      isC ? `#define ${name} ${OWN}${name}` : this.pragma(name, OWN + name);
    // clang does not apply it to a function that was never declared.
    const lacksFree = this.isChecked && isC && !taken.has('free') && !part.unit.library.includes('stdlib.h"');
    return [
      ...[...this.redirected].map(([name, symbol]) => this.pragma(name, symbol)),
      ...[...taken].map(rename),
      lacksFree ? 'void free(void *);' : '',
      isC ? '' : STREAM_GUARD,
      '',
    ].join('\n');
  }

  /** A preprocessed copy, with the preamble, and with nothing left in the library's headers that would get round it. */
  applyTo(copy: Buffer): Buffer {
    const text = declarationsOf([...this.redirected.keys(), ...this.taken])
      .reduce((before, declaration) => before.replace(declaration, '$1'), copy.toString('latin1'))
      .replace(STREAM_IN_LIBRARY, '')
      .replace(STREAM_OPENING, '$1.open(::hashscope_stream_path(__s, $2), $2)');
    return Buffer.from(this.preamble + text, 'latin1');
  }

  private get isC(): boolean {
    return this.part.compiler.flavour === 'c';
  }

  /** gcc adds the underscore that symbols begin with on macOS, but clang takes the name as it is. */
  private pragma(name: string, symbol: string): string {
    return `#pragma redefine_extname ${name} ${this.part.unit.isClang ? this.literal(symbol) : symbol}`;
  }

  private literal(symbol: string): string {
    return this.part.unit.symbolPrefix + symbol;
  }
}
