// Checks planted faults, and prints a line of JSON for each: `ROOT STRIDE OFFSET [PATTERN]`.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkProgram } from '../src/engine/check/check';
import { CodeError } from '../src/engine/own-hash/code-error';
import { openProgram, sampleWords } from '../src/system/check/check';
import { cleanUp } from '../src/system/own-hash/scratch';
import { isRightLine, plantedFaults } from '../test/support/marked-lines';

const [root, stride, offset, pattern = ''] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'marked-lines-'));

/** `ratio` is the whole time over that until the first recording, with which the search for a cause begins. */
async function timedCheck(file) {
  const started = performance.now();
  const target = await openProgram({ files: [file], input: async () => '' }, {});
  let judged;
  const record = (...args) => {
    judged ??= performance.now();
    return target.study.record(...args);
  };
  const studied = { ...target, study: { ...target.study, record } };
  const { report } = await checkProgram(studied, { words: await sampleWords() });
  const ended = performance.now();
  return { report, ratio: (ended - started) / ((judged ?? ended) - started) };
}

async function score(fault) {
  const { id, isRemoved, name, source } = fault;
  const file = join(folder, name);
  writeFileSync(file, source);
  try {
    const { report, ratio } = await timedCheck(file);
    if (report.verdict !== 'poor') return { id, isRemoved };
    const [{ location, message, edit }] = report.findings;
    const isRight = isRightLine(fault, location.line);
    return { id, isRemoved, isRight, marked: location.line, hasFix: edit !== undefined, ratio, message };
  } catch (error) {
    if (error instanceof CodeError) return { id, isRemoved };
    throw error;
  }
}

async function scoreAll() {
  const faults = plantedFaults(root).filter(
    ({ id }, at) => at % Number(stride) === Number(offset) && new RegExp(pattern).test(id),
  );
  for (const fault of faults) {
    const started = performance.now();
    const scored = await score(fault);
    console.log(JSON.stringify({ ...scored, ms: Math.round(performance.now() - started) }));
  }
  rmSync(folder, { recursive: true });
  await cleanUp();
}

void scoreAll();
