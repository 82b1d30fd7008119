import { bestFirst } from '../../engine/comparison/row';
import type { ComparisonProgress } from '../../protocol/worker';
import { ignoreFailure } from '../messages';
import { buildFromFile } from './build';
import { givenUris, type Command } from './options';

export const compare: Command = async (app, options) => {
  const { tables, views } = app;
  if (!tables.active || givenUris(options)) await buildFromFile(app, options);
  const table = await tables.require();
  const { kind } = table;
  const start = async (): Promise<ComparisonProgress> => {
    await table.call('startComparison', { hashes: options.hashes, designs: options.designs });
    const comparison: ComparisonProgress = { rows: [], advice: [], done: 0, total: 0, isRunning: true };
    table.show({ comparison });
    return comparison;
  };
  let comparison = await start();
  const isShown = (): boolean => table.shown.comparison === comparison;
  // A rebuild drops the comparison, which then starts again. Another comparison replaces it.
  const isDropped = (): boolean =>
    !table.shown.comparison && table.status !== 'unbuilt' && table.kind === kind;
  const unlessDropped = (error: unknown): undefined => {
    if (!isDropped()) throw error;
  };

  await views.show('compare');
  await tables.run('Comparing hashes and designs', async (token, onProgress) => {
    try {
      while (comparison.isRunning && !token.isCancellationRequested) {
        if (isDropped()) comparison = await start();
        if (!isShown()) break;
        const progress = await table.worker.call('comparisonProgress').catch(unlessDropped);
        if (!progress || !isShown()) continue;
        comparison = progress;
        table.show({ comparison });
        onProgress(progress.done / progress.total);
      }
    } finally {
      const hasSuccessor = table.shown.comparison !== undefined && !isShown();
      if (isShown()) table.show({ comparison: { ...comparison, isRunning: false } });
      if (!hasSuccessor) await table.call('stopComparison').catch(ignoreFailure);
    }
  });
  return comparison.rows.toSorted(bestFirst);
};
