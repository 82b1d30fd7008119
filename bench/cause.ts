// Times one check of `FILE`, with or without the search for its cause: `cause|verdict|steps FILE`.
import { checkProgram } from '../src/engine/check/check';
import { Player } from '../src/engine/recording/player';
import { openProgram, sampleWords } from '../src/system/check/check';
import { cleanUp } from '../src/system/own-hash/scratch';

const STEPS_TIMED = 200;
const [task, file] = process.argv.slice(2);

const NO_STUDY = {
  prepare: async () => false,
  usesUnset: async () => [],
  record: async () => undefined,
  withChanges: async () => undefined,
  warnings: async () => [],
};

async function measure() {
  const started = performance.now();
  const target = await openProgram({ files: [file], input: async () => '' }, {});
  const studied = task === 'verdict' ? { ...target, study: NO_STUDY } : target;
  const { replays } = await checkProgram(studied, { words: await sampleWords() });
  if (task !== 'steps') return performance.now() - started;

  const { recording } = await replays('main');
  const player = new Player(recording);
  const { length } = recording.moments;
  // A drag lands anywhere, so each step is far from the last.
  return Array.from({ length: STEPS_TIMED }, (_, at) => {
    const before = performance.now();
    player.sceneAt((at * 7919 * 13) % length);
    return performance.now() - before;
  });
}

void measure().then(async (result) => {
  console.log(JSON.stringify(result));
  await cleanUp();
});
