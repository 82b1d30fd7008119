// Toolchains that cannot be run here, each imitated by a wrapper around one that can.
import { chmodSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { findToolchains } from '../../scripts/toolchains.mjs';
import { hookChoices } from '../../src/system/languages/c/hooks';
import { execute, hashscope, lacks, readAnswers, ROOT, scratch } from '../support/system';
import { expectFilesKept } from '../support/writers';
import { expectRight, layOut, programNamed } from './set';

const { folder, write } = scratch();
layOut(folder);
beforeEach(readAnswers);

function wrapper(name, body) {
  const path = write(name, `#!/bin/sh\n${body}\n`);
  chmodSync(path, 0o755);
  return path;
}

/** What it remembers of a compiler stays in the test's folder. */
const using =
  (compiler, cwd = folder) =>
  (args) =>
    hashscope([...args, '--compiler', compiler], { cwd, env: { ...process.env, TMPDIR: folder } });

/** A header whose statements run before any constructor, as a sanitizer's start does. */
const atStart = (name, statements) =>
  write(
    name,
    `static void at_start(void) { ${statements} }\n__attribute__((used, section(".preinit_array"))) static void (*starter)(void) = at_start;\n`,
  );

/** gcc, but a file that is compiled with the hooks gets this header too. Each such compilation is logged. */
const withHooksSpoilt = (name, header) =>
  wrapper(
    `${name}/gcc`,
    `case "$*" in *-fsanitize=*) echo >>"${folder}/${name}/log"; exec gcc -include "${header}" "$@";; esac\nexec gcc "$@"`,
  );

describe.skipIf(lacks('clang-19', ['-stdlib=libc++', '-E', '-xc++', '-'], '#include <string>'))(
  'Apple clang',
  () => {
    const fortified = write(
      'apple/include/string.h',
      `#include_next <string.h>
#if !defined __cplusplus && (!defined _FORTIFY_SOURCE || _FORTIFY_SOURCE > 0)
#define strcpy(to, from) __builtin___strcpy_chk(to, from, __builtin_object_size(to, 1))
#define memcpy(to, from, size) __builtin___memcpy_chk(to, from, size, __builtin_object_size(to, 0))
#endif
`,
    );
    const hangs = atStart('apple/hangs.c', 'for (;;) {}');
    // A program that is linked with a sanitizer's library hangs, and there is no symbolizer.
    const body = (driver) => `case " $* " in
  *" -c "* | *" -E "* | *" -fsyntax-only "*) ;;
  *-fsanitize=*) set -- "$@" -x c "${hangs}";;
esac
exec ${driver} -isystem "${dirname(fortified)}" "$@"`;
    const compiler = wrapper('apple/clang', body('clang-19'));
    wrapper('apple/clang++', body('clang++-19 -stdlib=libc++'));

    it.each(['short-allocation.c', 'own-names.cpp', 'class.cpp', 'past-key.c'])('judges %s', (file) =>
      expectRight(programNamed(file), folder, using(compiler)),
    );

    it('keeps the files that the streams of libc++ change', () =>
      expectFilesKept(folder, 'writer.cpp', 'hash', { flags: ['--compiler', compiler] }));

    it('sees a table that is made of the containers of libc++', () => {
      const file = join(ROOT, 'test/programs/tables/containers.cpp');
      expect(JSON.parse(using(compiler)(['check', file, '--json']).stdout)).toMatchObject({
        structure: 'hash-table',
        findings: [],
      });
    });

    it.each(['arm64', 'x86_64'])('calls no hook for macOS on %s that the runtime lacks', (processor) => {
      const source = write(
        'apple/uses.cpp',
        'struct Row { int keys[9]; ~Row(); } rows[3];\nint use(int *);\nint at(int i, bool *b) { int own[i], local = 0; Row copy = rows[i], *more = new Row[i]; return use(own) + use(&local) / i + (copy.keys[i] << *b) + more->keys[0]; }\n',
      );
      const [hooks] = hookChoices({ isClang: true, word: 8 });
      const target = `--target=${processor}-apple-macos14`;
      const { stdout } = execute('clang-19', [target, ...hooks, '-S', source, '-o', '-']);
      const called = stdout.match(/(?<=\b(?:bl|callq)\s+_)__(asan|ubsan)\w+/g);
      const runtime = join(folder, 'apple/runtime.o');
      const shadows = ['-DNARROW_SHADOW=0', '-DWIDE_SHADOW=0'];
      execute('clang-19', ['-w', '-c', ...shadows, join(ROOT, 'dist/runtime/check.c'), '-o', runtime]);
      const defined = execute('nm', ['--defined-only', '-j', runtime]).stdout.split('\n');
      expect(called).toContain('__asan_register_globals');
      expect(called.filter((name) => !defined.includes(name))).toEqual([]);
    });
  },
);

describe.skipIf(lacks('gcc'))('a gcc', () => {
  it('whose hooked programs hang is tried once, and the verdict names what was lost', () => {
    const run = using(withHooksSpoilt('hanging', atStart('hanging/start.h', 'for (;;) {}')));
    const log = () => readFileSync(join(folder, 'hanging/log'), 'utf8');
    const report = (...args) => JSON.parse(run([...args, '--json']).stdout);
    expect(report('check', 'old-table.c').summary).toMatch(/^Good.* Not checked: memory errors/);
    const before = log();
    expect(report('check', 'short-allocation.c').findings).toMatchObject([{ location: { line: 7 } }]);
    const ofHash = report('stats', 'keys.txt', '--hash-source', 'past-key.c:hash');
    expect(String(ofHash.unchecked)).toMatch(/undefined behaviour/);
    expect(log()).toBe(before);
  });

  it('whose hooked programs crash at one start in three gives the usual answers', () => {
    // It can include no header, since the program's own follow. The calls are numbered as on x86-64.
    const header = atStart(
      'unsteady/start.h',
      `extern long call(long, ...) __asm__("syscall");
      enum { WRITE = 1, OPEN = 2, SEEK = 8, CREATE_AND_APPEND = 02101 };
      long log = call(OPEN, "${folder}/unsteady/starts", CREATE_AND_APPEND, 0600);
      call(WRITE, log, ".", 1L);
      if (call(SEEK, log, 0L, 1) % 3 == 1) __builtin_trap();`,
    );
    for (const file of ['use-after-free.c', 'past-key.c'])
      expectRight(programNamed(file), folder, using(withHooksSpoilt('unsteady', header)));
    expect(readFileSync(join(folder, 'unsteady/starts'), 'utf8').length).toBeGreaterThan(4);
  });

  it('that writes its line marks in a code page, as MinGW did before 13, reads a folder named José', () => {
    const compiler = wrapper(
      'code-page/gcc',
      `gcc "$@" || exit
case " $* " in *" -E "*)
  while [ "$1" != -o ]; do shift; done
  iconv -f UTF-8 -t WINDOWS-1252 "$2" >"$2.part" && mv "$2.part" "$2";;
esac`,
    );
    const cwd = join(folder, 'José');
    layOut(cwd);
    for (const file of ['crash-line.c', 'past-key.c'])
      expectRight(programNamed(file), cwd, using(compiler, cwd));
  });

  it('whose linker refuses our options is blamed, and not the program', () => {
    const run = using(
      wrapper(
        'linker/gcc',
        'case "$*" in *-Wl,*) echo "LINK : fatal error LNK1181" >&2; exit 1;; esac\nexec gcc "$@"',
      ),
    );
    for (const args of [
      ['check', 'leak.c'],
      ['hash', 'dog', '--hash-source', 'past-key.c:hash'],
    ])
      expect(run(args).stderr).toMatch(/gcc cannot link .* no fault of your code.*LNK1181/);
  });

  it('in a container that denies ptrace gives the usual answers', () => {
    const launcher = join(folder, 'deny-ptrace');
    execute('gcc', [join(ROOT, 'test/peers/deny-ptrace.c'), '-o', launcher]);
    const run = (args) =>
      execute(launcher, [process.execPath, join(ROOT, 'dist/cli.js'), ...args], { cwd: folder });
    for (const file of ['own-names.cpp', 'leak.c']) expectRight(programNamed(file), folder, run);
  });
});

it('does not blame a hash in Rust for a rustc that has no linker', () => {
  const rustc = wrapper('rust/rustc', 'echo "error: linker cc not found" >&2; exit 1');
  const file = write('rust/a.rs', 'fn hash(key: &str) -> usize { key.len() }');
  const env = { ...process.env, PATH: dirname(rustc) + delimiter + process.env.PATH };
  expect(hashscope(['hash', 'dog', '--hash-source', `${file}:hash`], { env })).toMatchObject({
    stdout: '',
    stderr: expect.stringMatching(/named no line of your code.*linker cc not found/),
  });
});

const [oldJdk, newJdk] = findToolchains().filter(({ language }) => language === 'java');

it.skipIf(!(oldJdk.path && newJdk.path) && !process.env.HASHSCOPE_REQUIRE_RUNTIMES)(
  'runs the java that belongs to javac, when an older one is first on the PATH',
  () => {
    const first = join(folder, 'older');
    mkdirSync(first);
    symlinkSync(join(dirname(oldJdk.path), 'java'), join(first, 'java'));
    const PATH = [first, dirname(newJdk.path), process.env.PATH].join(delimiter);
    expectRight(programNamed('Main.java'), folder, (args) =>
      hashscope(args, { cwd: folder, env: { ...process.env, JAVA_HOME: '', PATH } }),
    );
  },
);
