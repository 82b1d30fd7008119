// The cause of a pointer that is NULL, freed or gone, and of a value that was never set.

import { looksUnset, numberIn, type Access, type Recording } from '../recording/recording';
import type { Fault } from '../target/target';
import type { Cause } from './case';
import { runOffCause } from './loops';
import { constructorOf, isNeverSet, ownCopies, trailOf, type Hop, type OwnCopy, type Trail } from './trail';
import { code, deedOf, nodeText, nothingIn } from './words';

const isUse = ({ site: { use } }: Access): boolean => use === 'use' || use === 'base' || use === 'update';

export function ownCopyCause(
  recording: Recording,
  { frame, parameter, moment }: Omit<OwnCopy, 'passed'>,
  theirs?: string,
): Cause {
  const { location } = recording.moments[moment].site;
  return {
    ...{ location, moment, isCertain: true },
    text: `Line ${location.line} sets only ${code(frame.site.text)}’s own copy of ${code(parameter.name)}, so ${theirs ? code(theirs) : 'the variable'} in its caller stays as it was.`,
    advice: recording.parts.idiom
      ? 'Assigning to a parameter changes nothing for the caller. Return the new node, and assign the result.'
      : 'A function gets a copy of each pointer. Return the new pointer and assign it, or pass the pointer’s address.',
  };
}

/** The first use of a value that was never set, and where it should have been. */
export function unsetUse(
  recording: Recording,
  matters: (use: Hop) => boolean = () => true,
): { use: Hop; cause: Cause } | undefined {
  for (const [moment, { accesses }] of recording.moments.entries())
    for (const access of accesses) {
      const trail = isUse(access) && looksUnset(access.bytes) && trailOf(recording, { access, moment });
      if (trail && isNeverSet(recording, trail) && matters({ access, moment }))
        return { use: { access, moment }, cause: unsetCause(recording, trail) };
    }
  return undefined;
}

function unsetCause(recording: Recording, { hops, origin }: Trail): Cause {
  const { access } = hops.at(-1)!;
  const copy = ownCopies(recording, ({ address }) => address === access.address).at(-1);
  if (copy && copy.moment < hops[0].moment) return ownCopyCause(recording, copy, copy.passed.site.text);
  const maker = origin === undefined ? undefined : constructorOf(recording, origin, access);
  if (maker)
    return {
      ...{ location: maker.site.location, moment: maker.start, isConfined: true },
      text: `The constructor on line ${maker.site.location.line} never sets ${code(access.site.text)}.`,
      advice: 'A member starts with whatever was in its memory. Set each one in the constructor.',
    };
  const block = recording.allocationAt(access.address);
  const moment = origin ?? Math.max(0, block!.made);
  const { location } = recording.moments[moment].site;
  const field = access.site.node.kind === 'member' ? access.site.node.part('property')!.text : undefined;
  if (!block || origin !== undefined)
    return {
      // An element may be unset only because its index is wrong.
      ...{ location, moment, isCertain: access.site.node.kind !== 'subscript' },
      text: `Line ${location.line} ${block ? 'copies' : 'declares'} ${code(access.site.text)} with no value, and nothing sets it before it is used.`,
      advice:
        'A local variable starts with whatever was in its memory. Give it a value where it is declared.',
    };
  return {
    ...{ location, moment, isConfined: true },
    text: `Line ${location.line} allocates ${field ? `memory whose ${code(field)}` : `the memory of ${code(access.site.text)}, which`} is never set.`,
    advice:
      'malloc and new leave rubbish in memory, not zeros. Set every field and every element before it is read, or use calloc.',
  };
}

/** The pointer that the last line followed, or gave to the library. */
function lastPointer(
  recording: Recording,
  isBad: (value: number, moment: number) => boolean,
): Hop | undefined {
  const moment = recording.moments.length - 2;
  const pointers = recording.moments[moment].accesses.filter(
    (access) => isUse(access) && access.bytes.length === recording.memory.word,
  );
  const bad = pointers.filter(({ bytes }) => isBad(numberIn(bytes), moment));
  const access =
    bad.findLast(({ site }) => site.use === 'base') ??
    bad.at(-1) ??
    recording.moments[moment].accesses.findLast(
      ({ bytes }) => bytes.length === recording.memory.word && isBad(numberIn(bytes), moment),
    );
  return access && { access, moment };
}

export function pointerCause(recording: Recording, { kind, block }: Fault): Cause | undefined {
  if (kind === 'null') return nullCause(recording);
  if (kind === 'dead-local') return deadCause(recording);
  if (kind === 'unset-pointer') return unbuiltCause(recording);
  const isOfFreed = kind === 'freed' || kind === 'double-free' || block?.freedAt !== undefined;
  const start = isOfFreed && lastPointer(recording, (value, moment) => isFreedBy(recording, value, moment));
  return start ? freedCause(recording, start) : undefined;
}

/** The library has followed an unset pointer inside a member, such as a string, that no constructor has built. */
function unbuiltCause(recording: Recording): Cause | undefined {
  const start = lastPointer(
    recording,
    (value) =>
      recording
        .allocationAt(value)
        ?.type?.members.some(({ type }) => type.kind === 'string' || type.kind === 'vector') ?? false,
  );
  const moment = start && recording.allocationAt(numberIn(start.access.bytes))!.made;
  if (moment === undefined || moment < 0) return undefined;
  const { location } = recording.moments[moment].site;
  return {
    ...{ location, moment, isCertain: true },
    text: `Line ${location.line} allocates an object, and runs no constructor for its members.`,
    advice: 'malloc gives only bytes. Make the object with new, so that its strings and vectors are built.',
  };
}

const isFreedBy = (recording: Recording, address: number, moment: number): boolean =>
  (recording.allocationAt(address)?.freed ?? Infinity) < moment;

/** A test in the crashing call that was misled by a pointer to what an earlier call had freed. */
function staleTest(recording: Recording, crash: number): Hop | undefined {
  const { moments, memory } = recording;
  const { frame } = moments[crash];
  const start = Math.max(
    frame.start,
    moments.findIndex(({ operation }) => operation === moments[crash].operation),
  );
  for (let moment = crash; moment >= start; moment--) {
    const access = moments[moment].accesses.find(
      ({ site, bytes }) =>
        site.use === 'use' && bytes.length === memory.word && isFreedBy(recording, numberIn(bytes), start),
    );
    if (access && moments[moment].site.node.role === 'condition') return { access, moment };
  }
  return undefined;
}

function nullCause(recording: Recording): Cause | undefined {
  const start = lastPointer(recording, (value) => value === 0);
  if (!start) return undefined;
  const { hops, origin } = trailOf(recording, start);
  const copy = ownCopies(
    recording,
    (passed) => hops.some(({ access }) => access.address === passed.address) && numberIn(passed.bytes) === 0,
  ).at(-1);
  if (copy) return ownCopyCause(recording, copy, copy.passed.site.text);
  const stale = staleTest(recording, start.moment);
  if (stale) return freedCause(recording, stale);
  const other = earlyCopy(recording, hops) ?? runOffCause(recording, start);
  if (other) return other;
  const { location } = recording.moments[start.moment].site;
  const [name, first] = [start.access.site.text, hops.at(-1)!.access.site.text];
  const made = origin === undefined ? undefined : recording.moments[origin].site.location;
  const from = first === name ? '' : `, a copy of ${code(first)},`;
  // NULL is how a list ends, so most often it is the test for it that is missing.
  return {
    location,
    moment: start.moment,
    text: `Line ${location.line} follows ${code(name)}${from} without a test, and it is ${nothingIn(recording)} ${made ? `since line ${made.line}` : 'from the start'}.`,
    related:
      made && made.line !== location.line
        ? [{ label: `Became ${nothingIn(recording)}`, location: made }]
        : [],
  };
}

/** A function copied a pointer, then made that one point at something, and went on with the copy. */
function earlyCopy(recording: Recording, [used, source]: readonly (Hop | undefined)[]): Cause | undefined {
  const { moments, memory } = recording;
  if (!source || moments[source.moment].frame !== moments[used!.moment].frame) return undefined;
  const set = recording.lastWrite(source.access.address, used!.moment) ?? -1;
  const isSetSince =
    set > source.moment && recording.seek(used!.moment) && memory.unsigned(source.access.address);
  if (!isSetSince || source.access.site.node.kind === 'member') return undefined;
  const [{ location }, later] = [moments[source.moment].site, moments[set].site.location];
  return {
    location,
    moment: source.moment,
    text: `Line ${location.line} copies ${code(source.access.site.text)} while it is ${nothingIn(recording)}. Line ${later.line} then sets it, but not the copy, ${code(used!.access.site.text)}.`,
    related: [{ label: 'Set later', location: later }],
  };
}

function freedCause(recording: Recording, start: Hop): Cause | undefined {
  const block = recording.allocationAt(numberIn(start.access.bytes))!;
  const moment = block.freed!;
  if (moment < 0) return undefined;
  const { hops } = trailOf(recording, start);
  // The place that held it when it was freed, and still did afterwards.
  const stale = hops.findLast((hop) => hop.moment > moment)!;
  const { frame, site } = recording.moments[moment];
  // It may have been handed down through several calls.
  const isStale = ({ address, bytes }: Access): boolean =>
    address === stale.access.address ||
    (numberIn(bytes) === block.address &&
      recording.moments[stale.moment].frame.variables.some((each) => each.address === stale.access.address));
  const copy = ownCopies(recording, isStale).find(
    (each) => each.frame.start < moment && moment <= each.frame.end!,
  );
  const isTraversal =
    copy &&
    recording.moments.some(
      (each, at) =>
        each.site === recording.moments[copy.moment].site && at !== copy.moment && each.frame === copy.frame,
    );
  if (copy && !isTraversal && copy.frame.depth > recording.moments[stale.moment].frame.depth)
    return ownCopyCause(recording, copy, copy.passed.site.text);
  const isOwn = frame.variables.some(({ address }) => address === stale.access.address);
  return {
    location: site.location,
    moment,
    isConfined: true,
    // A link that the step of a `for` reads cannot be kept by any one change.
    isCertain: isOwn && recording.moments[start.moment].site.node.role === 'update',
    text: `Line ${site.location.line} frees ${nodeText(recording, block, moment)}, ${isOwn ? `but ${code(stale.access.site.text)} is used again` : `while ${code(stale.access.site.text)} still points at it`}.`,
    advice: isOwn
      ? 'Free memory once, and only when you have done with it. Take what you need from a node, such as its next pointer, before you free it.'
      : 'When a node is freed, change every pointer that leads to it: the one before it, and the head or the tail if it was at an end.',
  };
}

function deadCause(recording: Recording): Cause | undefined {
  const isDead = (value: number, moment: number): boolean =>
    recording.moments.some(
      ({ kind, frame }, at) =>
        kind === 'call' &&
        at < moment &&
        frame.variables.some(({ address, type }) => address <= value && value < address + type.size),
    );
  const start = lastPointer(recording, isDead);
  const { origin } = start ? trailOf(recording, start) : {};
  if (origin === undefined) return undefined;
  const { location } = recording.moments[origin].site;
  return {
    ...{ location, moment: origin, isCertain: true },
    text: `Line ${location.line} ${deedOf(recording, origin).replace(/ to an address$/, '')}, which keeps the address of a local variable.`,
  };
}
