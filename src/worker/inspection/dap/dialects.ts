// Everything in which debug adapters differ. docs/debugger.md says which of them are tested.

export interface Dialect {
  /** What makes the adapter evaluate C. */
  prefix: string;
  /** `address` as a pointer of the same type as the expression `pointer`, whose type is spelled `type`. */
  cast(pointer: string, type: string, address: string): string;
  /** An array of 64-bit words, for an adapter that offers no memory. */
  words(address: string, count: number): string;
  /** A console command that prints words in hexadecimal. */
  dump?(address: string, count: number): string;
  /** One that saves bytes in a file, and prints how many. */
  save?(address: string, count: number, path: string): string;
  /** A console command that prints the definition of an object's type. */
  definition?(object: string): string;
  /** A refused `readMemory` is shown to the user, so an expression tries the address first. */
  probesFirst?: boolean;
  /** A pointer to the element of a standard container, for a debugger that cannot parse the name of a template. */
  elementOf?(container: string, accessor: string): string;
  /** It prints what a pointer points at, and not the address. */
  showsPointees?: boolean;
  stackPointer: string;
}

const GDB: Dialect = {
  prefix: '',
  cast: (pointer, _, address) => `((__typeof__(${pointer}))${address})`,
  words: (address, count) => `*(unsigned long long (*)[${count}])${address}`,
  probesFirst: true,
  stackPointer: '$sp',
};

const LLDB_DAP: Dialect = {
  ...GDB,
  probesFirst: false,
  // Version 19 has no `readMemory`, and ends the session if it is sent one.
  dump: (address, count) => `\`memory read --force -f x -s 8 -l 512 -c ${count} ${address}`,
  save: (address, count, path) => `\`memory read --force --binary --outfile "${path}" -c ${count} ${address}`,
  // Only its type is taken: nothing is called.
  elementOf: (container, accessor) => `&(${accessor.replace('_', () => `(${container})`)})`,
};

const VISUAL_STUDIO: Dialect = {
  prefix: '',
  cast: (_, type, address) => `((${type})${address})`,
  words: (address, count) => `(unsigned long long *)${address},${count}`,
  stackPointer: '@rsp',
};

/** By the `type` of a launch configuration. Any other is taken for gdb, as `cppdbg` and `gdbtarget` are. */
const DIALECTS = new Map<string, Dialect>([
  ['gdb', { ...GDB, definition: (object) => `ptype/m ${object}` }],
  ['lldb-dap', LLDB_DAP],
  ['lldb', { ...LLDB_DAP, prefix: '/nat ', dump: undefined, showsPointees: true }],
  ['cppvsdbg', VISUAL_STUDIO],
]);

export const dialectOf = (adapter: string): Dialect => DIALECTS.get(adapter) ?? GDB;
