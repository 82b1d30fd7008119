// The ways in which a structure's values can be read from its memory.

import type { View } from '../../contract/collection/meaning';
import { contentsOf, type Contents } from '../../contract/collection/model';
import { valuesIn } from '../../contract/collection/operation';
import { storedIn } from '../../contract/collection/session';
import { isLikelyValue } from '../../contract/collection/values';
import type { ObjectGraph } from '../../graph/object-graph';
import { isLikely, TAIL } from '../../names';
import { layoutsIn, readLinked, type Linked } from '../../shape/linked';
import { endOfWay, waysToNodes } from '../../shape/node-types';
import type { Attempt } from './filler';

export interface Reading {
  view: View;
  linked?: Linked;
  initial: number[];
}

/** Every way to read a list or a tree that shows the values which were added. */
export function linkedReadings(
  { session, outcome }: Omit<Attempt, 'filler'>,
  added = valuesIn(outcome.script),
): Reading[] {
  const graph = outcome.effects.at(-1)?.graph ?? outcome.start!;
  const seen = new Set<string>();
  const layouts = layoutsIn(graph).flatMap((layout): Linked[] => {
    const contents = contentsOf({ linked: layout, session }, graph)!;
    const { items, chain, branches } = contents;
    const id = JSON.stringify([layout.way.root, layout.way.offsets, layout.links]);
    const isTangled = chain?.end?.kind === 'cycle' || branches?.some(({ stray }) => stray !== undefined);
    if (isTangled || !added.every((value) => items.includes(value)) || seen.has(id)) return [];
    seen.add(id);
    return chain ? listLayouts(graph, layout, contents, added) : [layout];
  });
  const lists = layouts.filter(({ links }) => links.length === 1);
  return (lists.length > 0 ? lists : layouts).flatMap((linked) => {
    const { items: initial } = contentsOf({ linked, session }, outcome.start)!;
    const { items } = contentsOf({ linked, session }, graph)!;
    const isAccountedFor =
      items.every((item) => added.includes(item) || initial.includes(item)) && !initial.some(Number.isNaN);
    return isAccountedFor ? { view: linked.links.length > 1 ? 'tree' : 'list', linked, initial } : [];
  });
}

/** A node that we did not add may be a dummy, and a ring may be held by its last node. */
function listLayouts(
  graph: ObjectGraph,
  layout: Linked,
  { items, chain }: Contents,
  added: readonly number[],
): Linked[] {
  const isRing = chain!.end?.kind === 'ring';
  const isForeign = (value?: number): number => Number(!added.includes(value!));
  const dummies: [number, number] = [isForeign(items[0]), isForeign(items.at(-1))];
  const hasDummies = dummies.includes(1) && items.length === added.length + dummies[0] + dummies[1];
  const plain = { ...layout, isRing, tail: tailOf(graph, layout) };
  return [
    ...(hasDummies ? [{ ...plain, dummies }] : []),
    plain,
    ...(isRing ? [{ ...plain, startsAtLast: true }] : []),
  ];
}

function tailOf(graph: ObjectGraph, layout: Linked): Linked['tail'] {
  const last = readLinked(graph, layout).nodes.at(-1)!.address;
  return waysToNodes(graph).find(
    (way) =>
      way.name !== layout.way.name &&
      isLikely(way.name, TAIL) &&
      graph.memory.unsigned(endOfWay(graph, way) ?? 0) === last,
  );
}

/** Nothing, if the array has values of the program's own in it, of which nothing is known. */
export function unreadReading({ session, outcome, result }: Omit<Attempt, 'filler'>): Reading | undefined {
  if (result === 'trie') return { view: 'trie', initial: [] };
  const typed = session.stage.start.flatMap(({ replies = [] }) =>
    replies.map(({ text }) => session.values.parse(text)),
  );
  const initial = typed.filter(
    (value) => session.values.isKnown(value) && session.holds(outcome.start!, value),
  );
  const last = outcome.effects.at(-1)?.graph;
  const kinds = last
    ? valuesIn(outcome.script).flatMap((value) =>
        session.placesOf(last, value).map(({ trail }) => trail.kind),
      )
    : [];
  const foreign = storedIn(outcome.start!).filter(
    ({ trail, form, value }) =>
      form === 'integer' &&
      kinds.includes(trail.kind) &&
      isLikelyValue(Number(value)) &&
      !initial.includes(Number(value)),
  );
  return foreign.length > 0 ? undefined : { view: 'unread', initial };
}
