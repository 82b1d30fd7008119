import { afterEach, describe, expect, it } from 'vitest';
import { Inspector } from '../../src/worker/inspection/inspector';
import { compile } from '../programs/program';
import { asCodeLldb } from '../support/codelldb';
import { DEBUGGERS, Paused } from '../support/paused';
import { scratch } from '../support/system';

const { folder } = scratch();
const NODE = 'typedef struct node { int key; struct node *next; } node;';
const LIST = 'node c = {3}, b = {2, &c}, a = {1, &b};';

describe.skipIf(!DEBUGGERS['lldb-dap'] && !process.env.HASHSCOPE_REQUIRE_RUNTIMES)(
  'as CodeLLDB prints pointers',
  () => {
    let [paused, programs] = [undefined, 0];
    afterEach(() => paused?.client.close());

    it.each([
      ['a pointer that has no place of its own', 'b.next - 0', { types: NODE, body: LIST }, ['3']],
      [
        'a field through a pointer, in C++',
        'it->next',
        { types: NODE, body: `${LIST} node *it = &a;`, isCpp: true },
        ['2', '3'],
      ],
      [
        'an array whose size is in a variable',
        'it@size',
        { types: NODE, body: `${LIST} int size = 5; node **it = calloc(size, sizeof *it); it[1] = &a;` },
        ['1', '2', '3'],
      ],
      [
        'a link with a name of its own',
        'it',
        { types: `${NODE} typedef node *Link;`, body: `${LIST} Link it = &a;` },
        ['1', '2', '3'],
      ],
    ])('reads %s', async (_, expression, definition, keys) => {
      const built = compile(folder, `program${programs++}`, definition);
      paused = await Paused.launch('lldb-dap', built, [built.stopLine]);
      const inspector = new Inspector(asCodeLldb(paused.client.request));
      const stop = { ...paused.stop, adapter: 'lldb' };
      expect((await paused.inspect(expression, { inspector, stop })).keys.sort()).toEqual(keys);
    });
  },
);
