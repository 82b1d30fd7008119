// Only lldb-dap runs in the tests. These are the forms that the other adapters document.
import { expect, it } from 'vitest';
import { dialectOf, toValue } from '../../src/host/debugger/dialects';

it.each([
  [
    'lldb-dap',
    { value: '0x00005555555592a0', type: 'node *' },
    { kind: 'pointer', address: '0x5555555592a0' },
  ],
  [
    'lldb-dap',
    { value: '0x0000000000402004 "a\\"b"', type: 'const char *' },
    { kind: 'text', address: '0x402004', text: 'a"b' },
  ],
  ['lldb-dap', { value: '<error: read memory from 0x8 failed>', type: 'node *' }, { isUnreadable: true }],
  ['cppdbg', { value: '0x0', type: 'node *' }, { kind: 'pointer', address: '0x0' }],
  [
    'cppdbg',
    { value: '0x4040 <word> "caf\\303\\251"...', type: 'char *' },
    { kind: 'text', text: 'café', isCut: true },
  ],
  ['cppdbg', { value: '[26]', type: 'node *[26]', variablesReference: 1 }, { kind: 'array', length: 26 }],
  ['cppdbg', { value: '[46]', type: 'char [46]', variablesReference: 1 }, { kind: 'text', text: undefined }],
  ['gdb', { value: "97 'a'", type: 'char' }, { kind: 'flag', text: "'a'" }],
  ['gdb', { value: '"cat\\000\\000"', type: 'char [6]' }, { kind: 'text', text: 'cat' }],
  [
    'lldb',
    { value: '{next:0x0}', type: 'node *', memoryReference: '0x5555A0', variablesReference: 1 },
    { kind: 'pointer', address: '0x5555a0' },
  ],
  ['lldb', { value: '<null>', type: 'node *' }, { kind: 'pointer', address: '0x0' }],
  [
    'cppvsdbg',
    { value: '0x000001f2a4c0 {key=7 next=0x0 }', type: 'node *' },
    { kind: 'pointer', address: '0x1f2a4c0' },
  ],
])('%s: %j', (adapter, variable, expected) => {
  expect(toValue({ name: 'field', variablesReference: 0, ...variable }, dialectOf(adapter))).toMatchObject(
    expected,
  );
});
