// Reads what a driver tells of a trial as a run.

import type { ObjectGraph } from '../../../engine/graph/object-graph';
import type { Location } from '../../../engine/program/program';
import { calledName, oneLine, receiverOf } from '../../../engine/program/syntax';
import { IS_KEY, IS_TABLE, type Callable, type Held } from '../../../engine/target/functions';
import type { Talk } from '../../../engine/target/talk';
import type { Answer, Ending, Fault, Run, Step, Trial } from '../../../engine/target/target';
import { scramble } from '../../../engine/util/numbers';
import type { Holdings } from './holdings';
import { graphOf } from './image';
import type { Layouts } from './layouts';
import type { Marks } from './marks';
import { repliesOf, type Orders } from './orders';
import type { Exchange, Look, Outcome, Result, Scalar, Thrown } from './protocol';

const MOST_FACTS = 16;
/** The fact for a text that is neither a number nor the key. */
const OTHER_TEXT = -3;
const FAULTS: Partial<Record<Thrown['kind'], Fault['kind']>> = {
  null: 'null',
  recursion: 'recursion',
  assertion: 'assertion',
};

export class Runs {
  constructor(
    private readonly marks: Marks,
    private readonly layouts: Layouts,
    private readonly holdings: Holdings,
    private readonly orders: Orders,
  ) {}

  of({ steps, isMain, promptDepth }: Trial, result: Result): Run {
    const { outcomes, thrown, status = 0, wantedInput = false, places = [], printed } = result;
    const talkOf = (exchange: Exchange, step?: Step): Talk | undefined =>
      promptDepth && step ? this.talkOf(exchange, step) : undefined;
    const excuse = excuseFor(result);
    return {
      ...{ status, wantedInput, remarks: [], hadFreed: false, sites: () => [] },
      // The last look is read first, since it shows the types of the fields that are empty in the others.
      answers: [...outcomes.entries()]
        .reverse()
        .map(([at, outcome]) => ({ ...this.answerOf(outcome, steps[at]), talk: talkOf(outcome, steps[at]) }))
        .reverse(),
      ending: excuse ?? result.ending,
      fault: thrown && !excuse ? this.faultOf(thrown) : undefined,
      places: places.map(([mark, count]) => ({ location: this.placeOf(mark), count })),
      output: isMain ? (printed ?? '') : undefined,
      talk: talkOf(result, steps[outcomes.length]),
    };
  }

  private readonly placeOf = (mark: number): Location => this.marks.sites[mark].location;

  private faultOf({ kind, text, at }: Thrown): Fault {
    return {
      kind: FAULTS[kind] ?? 'exception',
      exception: text.replace(/hashscope[\w.]*\([^)]*\)/g, '…'),
      at: at.filter((mark) => mark >= 0).map(this.placeOf),
    };
  }

  private answerOf(outcome: Outcome, { action, key = '' }: Step): Answer {
    const { steps, result, thrown, touchCount = 0, touches = [], prompts = [], look, calledAt } = outcome;
    const hasResult =
      action.do === 'call' && action.call.func.result && action.call.func.kind !== 'constructor' && !thrown;
    return {
      ...{ steps, touchCount, touches, wantedInput: false },
      facts: hasResult ? factsOf(result, key) : [],
      result: hasResult && typeof result !== 'object' ? result : undefined,
      givesMany: typeof result === 'object' && result?.is === 'items',
      said: gistOf(outputOf(outcome), key),
      threw: thrown !== undefined,
      thrown: thrown && this.faultOf(thrown),
      linesRead: prompts.length,
      graph: look && action.do === 'look' ? this.graphOf(look, action.held) : undefined,
      passed:
        calledAt !== undefined && action.do === 'main' ? this.passedTo(action.until!, calledAt) : undefined,
    };
  }

  private graphOf(look: Look, held: readonly Held[]): ObjectGraph {
    return graphOf(
      look,
      this.holdings.in(look, held),
      this.layouts,
      (path) => this.orders.paths.push(path) - 1,
    );
  }

  /** The arguments of a call, as they are written. */
  private passedTo({ name, kind, parameters }: Callable, mark: number): string[] {
    const call = this.marks.sites[mark]?.node.ofKind('call').find((each) => calledName(each) === name);
    const written = call ? [...(kind === 'method' ? [receiverOf(call)] : []), ...call.args] : [];
    return parameters.map((parameter, at) => {
      const node = written[at];
      if (node?.kind === 'name') return oneLine(node);
      return parameter.name === 'this' ? 't' : parameter.name;
    });
  }

  private talkOf(exchange: Exchange, step: Step): Talk {
    const { prompts = [], path } = exchange;
    const replies = repliesOf(step);
    const asked = prompts.map(([id, asks, mark, isRecursive, reply]) => ({
      prompt: { id, asks, isRecursive, location: mark < 0 ? undefined : this.placeOf(mark) },
      text: replies[reply]?.text,
    }));
    return {
      printed: outputOf(exchange),
      typed: asked.flatMap(({ prompt, text }) => (text === undefined ? [] : { prompt, text })),
      waitsAt: asked.find(({ text }) => text === undefined)?.prompt,
      path: path && {
        id: path.reduce((sum, mark) => (sum + scramble(mark + 1)) | 0, 0),
        lines: () => path.map(this.placeOf),
      },
    };
  }
}

/** What is thrown for want of input is no fault of the program's, nor what is thrown before any line of it runs. */
function excuseFor({ thrown, wantedInput }: Result): Ending | undefined {
  if (thrown && wantedInput) return 'starved';
  return thrown?.at.length === 0 ? 'tired' : undefined;
}

/** A list or a text that a function returns is taken as if it had been printed. */
function outputOf({ printed = '', result }: Exchange & Pick<Outcome, 'result'>): string {
  if (typeof result === 'string') return `${printed} ${result}`;
  return typeof result === 'object' && result?.is === 'items'
    ? `${printed} ${result.values.join(' ')}`
    : printed;
}

function factsOf(result: Outcome['result'], key: string): number[] {
  const factOf = (value: Scalar = null): number => {
    if (typeof value !== 'string' || /^\d*$/.test(value)) return Number(value);
    return value === key ? IS_KEY : OTHER_TEXT;
  };
  if (typeof result !== 'object' || result === null) return [factOf(result)];
  if (result.is === 'table') return [IS_TABLE];
  return [
    Number(result.is === 'object' || result.values.length > 0),
    ...result.values.slice(0, MOST_FACTS).map(factOf),
  ];
}

/** A number for the words that a call printed, apart from its key; 0 if it printed nothing. */
function gistOf(printed: string, key: string): number {
  if (printed === '') return 0;
  const words = (printed.slice(0, 512).match(/[\p{L}\d]+/gu) ?? []).filter((word) => word !== key);
  return (
    [...words.join('').replace(/\d/g, '')].reduce(
      (hash, letter) => (Math.imul(hash, 31) + letter.charCodeAt(0)) >>> 0,
      0,
    ) + 1
  );
}
