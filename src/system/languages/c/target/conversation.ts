// Replies as runtime/check/prompts.c takes them, and what it tells of a step's prompts and output.

import type { Location } from '../../../../engine/program/program';
import { ASKED, type Asked, type Reply, type Talk } from '../../../../engine/target/talk';
import type { Step } from '../../../../engine/target/target';
import { scramble } from '../../../../engine/util/numbers';

const CODES: Record<Asked, string> = { number: 'd', word: 's', line: 'l', letter: 'c', key: 'k' };

export type ConversationEvent =
  | { prompt: [id: number, kind: number, site: number, isRecursive: number, reply: number] }
  /** Each character stands for a byte. */
  | { printed: string }
  | { path: number[] };

export const isConversation = (event: object): event is ConversationEvent =>
  'prompt' in event || 'printed' in event || 'path' in event;

export const replyLine = ({ to = 0, text, isSpare }: Reply): string =>
  `${typeof to === 'number' ? (isSpare ? -to : to) : CODES[to].charCodeAt(0)} ${text}\n`;

export function conversationWith(
  talk: Talk = { printed: '', typed: [] },
  event: ConversationEvent,
  step: Step | undefined,
  placeAt: (offset: number) => Location | undefined,
): Talk {
  if ('printed' in event) return { ...talk, printed: Buffer.from(event.printed, 'latin1').toString() };
  if ('path' in event) {
    const id = event.path.reduce((sum, offset) => (sum + scramble(offset)) | 0, 0);
    return { ...talk, path: { id, lines: () => event.path.flatMap((offset) => placeAt(offset) ?? []) } };
  }
  const [id, kind, site, isRecursive, reply] = event.prompt;
  const asks = ASKED.find((each) => CODES[each].charCodeAt(0) === kind)!;
  const prompt = { id, asks, isRecursive: isRecursive !== 0, location: placeAt(site) };
  if (reply < 0) return { ...talk, waitsAt: prompt };
  return { ...talk, typed: [...talk.typed, { prompt, text: step!.replies![reply].text }] };
}
