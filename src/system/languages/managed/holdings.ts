// Names a program's variables alike in a look and in a recording, so that a shape found in one can be read in the other.

import type { Location } from '../../../engine/program/program';
import type { Held } from '../../../engine/target/functions';
import type { Holder, Holders } from './image';
import type { Source } from './source';
import type { Marks } from './marks';
import type { Look, Value } from './protocol';

export class Holdings {
  private readonly locations = new Map<string, Location>();

  constructor(
    private readonly sources: readonly Source[],
    private readonly marks: Marks,
  ) {}

  in({ globals, held: slots, locals }: Look, held: readonly Held[]): Holders {
    return {
      roots: [
        ...Object.entries(globals).map(([name, value]) => this.global(name, value)),
        ...held.map((each) => this.held(each, slots[each.slot] ?? null)),
      ],
      locals: locals.flatMap(([mark, variables]) =>
        Object.entries(variables).map(([name, value]) => this.local(mark, name, value)),
      ),
    };
  }

  global(name: string, value: Value): Holder {
    if (!this.locations.has(name)) this.locations.set(name, this.firstMention(name.split('.').at(-1)!));
    return { name, value, place: name, start: name, location: this.locations.get(name) };
  }

  held({ name, slot, types }: Held, value: Value): Holder {
    return { name: name.replace(/^\*/, ''), value, place: `held ${slot} ${types[0]}`, start: slot };
  }

  local(mark: number, name: string, value: Value): Holder {
    return { name, value, place: `${mark} ${name}`, start: name, location: this.marks.sites[mark].location };
  }

  private firstMention(name: string): Location {
    const mentions = this.sources.flatMap(({ program, locate }) =>
      program.root
        .all(({ kind }) => kind !== 'function')
        .flatMap((node) => (node.text === name ? locate(node) : [])),
    );
    return mentions.at(0) ?? this.sources[0].locate({ start: 0 });
  }
}
