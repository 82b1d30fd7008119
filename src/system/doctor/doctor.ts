// Finds the compilers, runtimes and debuggers of this machine. Nothing of the user's is run.

import type { DoctorReport, Tool } from '../../engine/own-hash/doctor-report';
import type { Toolchain } from '../../engine/own-hash/toolchain';
import { unlessRefused } from '../../engine/util/errors';
import { INSTALL_ADVICE as JAVA_ADVICE, toolNamed } from '../languages/java/jdk';
import { findPython, INSTALL_ADVICE as PYTHON_ADVICE } from '../languages/python/interpreter';
import { INSTALL_ADVICE as RUST_ADVICE, rustCompilers } from '../languages/rust/language';
import { scratchFolder } from '../own-hash/scratch';
import { compilersFor } from './compilers';
import { fileBehind, versionOf } from './version';

const [HASH, ANSWERS] = ['a hash', 'the answers of a table, list or tree'];
const PAUSED = 'a paused program, in VS Code';
const DEBUGGERS = ['gdb', 'lldb', 'lldb-dap', ...[21, 20, 19, 18].map((version) => `lldb-${version}`)];

interface Wanted extends Pick<Tool, 'kind' | 'language' | 'checks'> {
  programs: readonly string[];
  /** The oldest version that works. */
  least: string;
  install: string;
}

async function firstOf({ programs, least, install, ...tool }: Wanted, folder: string): Promise<Tool> {
  for (const program of programs) {
    // JDK 8 knows no --version.
    const version = await versionOf(program, folder, tool.language === 'Java' ? '-version' : undefined);
    if (!version) continue;
    const isTooOld = version.localeCompare(least, 'en', { numeric: true }) < 0;
    return {
      ...tool,
      program,
      version,
      ...(isTooOld && { checks: [], advice: `It is too old. ${install}.` }),
    };
  }
  return { ...tool, checks: [], advice: `${install}.` };
}

/** `extensions` are the debugger extensions of VS Code, where it is VS Code that asks. */
async function debuggers(folder: string, extensions?: readonly string[]): Promise<Tool[]> {
  const tool = { kind: 'debugger', language: 'C and C++', checks: [PAUSED] } satisfies Tool;
  const found: Tool[] = (extensions ?? []).map((program) => ({ ...tool, program }));
  for (const program of DEBUGGERS.filter(fileBehind))
    found.push({ ...tool, program, version: await versionOf(program, folder) });
  if (extensions ? extensions.length > 0 : found.length > 0) return found;
  const advice =
    'Only Inspect Variable in Debugger needs one. Install the CodeLLDB extension, or the C/C++ extension together with gdb.';
  return found.length > 0
    ? found.map((each) => ({ ...each, checks: [], advice }))
    : [{ ...tool, checks: [], advice }];
}

export async function doctor(toolchain: Toolchain, extensions?: readonly string[]): Promise<DoctorReport> {
  const folder = await scratchFolder(toolchain);
  const python = await unlessRefused(() => findPython(toolchain, folder));
  const wanted: Wanted[] = [
    {
      kind: 'runtime',
      language: 'Python',
      checks: [HASH, ANSWERS],
      programs: python ? [python] : [],
      least: '3.8',
      install: PYTHON_ADVICE,
    },
    {
      kind: 'compiler',
      language: 'Java',
      checks: [HASH, ANSWERS],
      programs: [toolNamed('javac')],
      least: '11',
      install: JAVA_ADVICE,
    },
    {
      kind: 'compiler',
      language: 'Rust',
      checks: [HASH],
      programs: rustCompilers(),
      least: '1.56',
      install: RUST_ADVICE,
    },
  ];
  const node: Tool = {
    kind: 'runtime',
    language: 'JavaScript and TypeScript',
    program: 'the Node that runs Hashscope',
    version: process.versions.node,
    checks: [HASH, ANSWERS],
  };
  const tools = await Promise.all([
    compilersFor('c', toolchain, folder),
    compilersFor('cpp', toolchain, folder),
    ...wanted.map((each) => firstOf(each, folder)),
    Promise.resolve(node),
    debuggers(folder, extensions),
  ]);
  return { tools: tools.flat() };
}
