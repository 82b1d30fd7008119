// DWARF 4: what the compiler knows of a program, as a tree of entries for each source file.

import { OWN, ownName } from '../own-names';
import { Cursor } from './cursor';
import type { Sections } from './sections';

/** The kinds of entry, and the attributes, that are used here. */
const TAGS = {
  0x01: 'array',
  0x02: 'class',
  0x04: 'enum',
  0x05: 'parameter',
  0x0d: 'member',
  0x0f: 'pointer',
  0x10: 'reference',
  0x11: 'unit',
  0x13: 'struct',
  0x15: 'signature',
  0x16: 'typedef',
  0x17: 'union',
  0x1c: 'inheritance',
  0x21: 'range',
  0x24: 'base',
  0x26: 'const',
  0x2e: 'function',
  0x34: 'variable',
  0x35: 'qualifier',
  0x37: 'qualifier',
  0x39: 'namespace',
  0x42: 'temporary',
  0x47: 'qualifier',
} as const;
const ATTRIBUTES = {
  0x02: 'location',
  0x03: 'name',
  0x0b: 'size',
  0x0d: 'bits',
  0x10: 'lines',
  0x11: 'start',
  0x12: 'length',
  0x2f: 'last',
  0x31: 'origin',
  0x32: 'access',
  0x34: 'isArtificial',
  0x37: 'count',
  0x38: 'offset',
  0x3a: 'file',
  0x3b: 'line',
  0x3c: 'isDeclaration',
  0x3e: 'encoding',
  0x3f: 'isExternal',
  0x47: 'origin',
  0x49: 'type',
} as const;

type Attribute = (typeof ATTRIBUTES)[keyof typeof ATTRIBUTES];
type Value = number | string | Buffer;

export interface Unit {
  /** The size of a pointer. */
  word: number;
  root: Entry;
  entries: Map<number, Entry>;
}

export class Entry {
  readonly children: Entry[] = [];
  readonly values: Partial<Record<Attribute, Value>> = {};

  constructor(
    readonly tag: (typeof TAGS)[keyof typeof TAGS] | undefined,
    readonly unit: Unit,
    readonly parent?: Entry,
  ) {}

  /** The declaration that this entry completes, or else itself. */
  get first(): Entry {
    return this.unit.entries.get(this.values.origin as number)?.first ?? this;
  }

  get name(): string | undefined {
    const name = this.inherited('name') as string | undefined;
    return name?.startsWith(OWN) ? ownName(name) : name;
  }

  get type(): Entry | undefined {
    return this.unit.entries.get(this.inherited('type') as number);
  }

  number(attribute: Attribute): number | undefined {
    const value = this.inherited(attribute);
    return typeof value === 'number' ? value : undefined;
  }

  all(tag: Entry['tag']): Entry[] {
    return this.children.filter((child) => child.tag === tag);
  }

  private inherited(attribute: Attribute): Value | undefined {
    return (
      this.values[attribute] ?? this.unit.entries.get(this.values.origin as number)?.inherited(attribute)
    );
  }
}

interface Abbreviation {
  tag: Entry['tag'];
  hasChildren: boolean;
  attributes: [Attribute | undefined, form: number][];
}

/** The user's files are compiled for DWARF 4. A unit of another version is a library's, and is passed over. */
export function unitsOf(sections: Sections): Unit[] {
  const empty = Buffer.alloc(0);
  const [info, strings] = [sections.get('debug_info') ?? empty, sections.get('debug_str') ?? empty];
  const units: Unit[] = [];
  for (let start = 0, end; start + 11 <= info.length; start = end) {
    const cursor = new Cursor(info, start);
    end = start + 4 + cursor.unsigned(4);
    if (cursor.unsigned(2) !== 4) continue;
    const abbreviations = readAbbreviations(new Cursor(sections.get('debug_abbrev')!, cursor.unsigned(4)));
    const unit = { word: cursor.unsigned(1), entries: new Map() } as Unit;
    let parent: Entry | undefined;
    while (cursor.at < end) {
      const [offset, abbreviation] = [cursor.at - start, abbreviations.get(cursor.leb())];
      if (!abbreviation) {
        parent = parent?.parent;
        continue;
      }
      const entry = new Entry(abbreviation.tag, unit, parent);
      for (const [attribute, form] of abbreviation.attributes) {
        const value = readValue(cursor, form, unit.word, attribute && strings);
        if (attribute) entry.values[attribute] = value;
      }
      unit.entries.set(offset, entry);
      unit.root ??= entry;
      parent?.children.push(entry);
      if (abbreviation.hasChildren) parent = entry;
    }
    units.push(unit);
  }
  return units;
}

function readAbbreviations(cursor: Cursor): Map<number, Abbreviation> {
  const abbreviations = new Map<number, Abbreviation>();
  for (let code = cursor.leb(); code > 0; code = cursor.leb()) {
    const [tag, hasChildren] = [TAGS[cursor.leb() as keyof typeof TAGS], cursor.unsigned(1) === 1];
    const attributes: Abbreviation['attributes'] = [];
    for (let name = cursor.leb(), form = cursor.leb(); form > 0; name = cursor.leb(), form = cursor.leb())
      attributes.push([ATTRIBUTES[name as keyof typeof ATTRIBUTES], form]);
    abbreviations.set(code, { tag, hasChildren, attributes });
  }
  return abbreviations;
}

/** The bytes that a number takes, by its form: constants, flags, references and offsets. */
const NUMBER_SIZES: Partial<Record<number, number>> = {
  ...{ 0x0b: 1, 0x05: 2, 0x06: 4, 0x07: 8, 0x0c: 1 },
  ...{ 0x11: 1, 0x12: 2, 0x13: 4, 0x14: 8, 0x10: 4, 0x17: 4, 0x20: 8 },
};
/** The bytes that a block's length takes. */
const BLOCK_SIZES: Partial<Record<number, number>> = { 0x0a: 1, 0x03: 2, 0x04: 4 };
const FORMS = { address: 0x01, text: 0x08, signed: 0x0d, pooledText: 0x0e, present: 0x19 };
const [ANY_LENGTH_NUMBERS, ANY_LENGTH_BLOCKS] = [
  [0x0f, 0x15],
  [0x09, 0x18],
];

/** Without `strings`, a text is only skipped. */
function readValue(cursor: Cursor, form: number, word: number, strings?: Buffer): Value {
  const [numberSize, blockSize] = [form === FORMS.address ? word : NUMBER_SIZES[form], BLOCK_SIZES[form]];
  if (numberSize) return cursor.unsigned(numberSize);
  if (blockSize) return cursor.block(cursor.unsigned(blockSize));
  if (form === FORMS.present) return 1;
  if (form === FORMS.text) return cursor.text();
  if (form === FORMS.pooledText) {
    const offset = cursor.unsigned(4);
    return strings ? new Cursor(strings, offset).text() : '';
  }
  if (ANY_LENGTH_BLOCKS.includes(form)) return cursor.block(cursor.leb());
  if (form === FORMS.signed || ANY_LENGTH_NUMBERS.includes(form)) return cursor.leb(form === FORMS.signed);
  throw new Error(`The compiler’s debugging information has the form ${form}, which DWARF 4 has not.`);
}
