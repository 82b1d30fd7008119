import { Partitioners } from 'kafkajs';
import { it } from 'vitest';
import { eventsCsv } from '../../scripts/lib/events.mjs';
import { expectText, useWorkbench } from './support';

const vs = useWorkbench({ files: { 'events.csv': eventsCsv() } });

const partitionMetadata = Array.from({ length: 12 }, (_, partitionId) => ({ partitionId, leader: 0 }));
const kafkasChoice = Partitioners.DefaultPartitioner()({ partitionMetadata, message: { key: 'acme' } });

it.each([
  ['light', 'Light Modern'],
  ['dark', 'Dark Modern'],
])('an engineer finds the hot key of 12 Kafka partitions, in a %s theme', async (shade, theme) => {
  await vs.build('events.csv', { Design: 'Partitions', Partitions: '12', Partitioner: 'Kafka, Java client' });
  await vs.setTheme(theme, `vscode-${shade}`);
  await expectText(vs.view.locator('.verdict.fair')).toContain(
    'the busiest of 12 partitions gets 1.54 times',
  );
  const finding = vs.view.locator('[data-code=hot-key]');
  await expectText(finding).toMatch(/“acme” has 5% of the rows.*no hash can help/);
  await finding.getByRole('button', { name: 'acme' }).click();
  await expectText(vs.view.locator('.selected h3')).toMatch(new RegExp(`^Partition ${kafkasChoice}\\b`));
});
