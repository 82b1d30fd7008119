import { Tokenizer, TokenParser, TokenType, type ParsedTokenInfo } from '@streamparser/json';
import { InputError, messageOf } from '../../util/errors';
import { listSome, quote } from '../../util/format';
import { Block } from '../block';
import { patternSplitter } from './pattern';
import type { Splitter, TokenSink } from './splitter';

const MOST_PATHS_REMEMBERED = 200;

/** An open object or array. `path` names it by properties alone, `indexedPath` with array indexes too. */
interface Container {
  path: string;
  indexedPath: string;
  member: string | number;
}

/** Keeps numbers as they are written, since a 64-bit id does not survive as a double. */
class ExactTokenizer extends Tokenizer {
  numberText = '';

  protected override parseNumber(text: string): number {
    this.numberText = text;
    return 0;
  }
}

/** The values at one path, such as `user.id`, of a JSON or JSON Lines file. A path passes through arrays. */
export class FieldSplitter implements Splitter {
  /** The paths that held a value, to offer as choices. */
  readonly pathsSeen = new Set<string>();
  private readonly wanted: string;
  private readonly tokenizer = new ExactTokenizer();
  /** Only checks the grammar: with no paths selected it keeps no values. */
  private readonly grammar = new TokenParser({ paths: [], keepStack: false, separator: '' });
  private readonly open: Container[] = [];
  private block = Block.of('');
  private expectsName = false;
  private matched = false;
  private lastOffset = 0;

  constructor(
    private readonly field: string,
    private readonly sink: TokenSink,
  ) {
    this.wanted = field
      .replace(/^\$(?=[.[]|$)|\[\*?\]/g, '')
      .replace(/\[(\d+)\]/g, '.$1')
      .replace(/^\.+/, '');
    this.tokenizer.onToken = (token) => this.accept(token);
  }

  split(block: Block): number {
    this.block = block;
    try {
      this.tokenizer.write(block.bytes.subarray(0, block.length));
      if (block.isLast) {
        this.tokenizer.end();
        this.grammar.end();
      }
    } catch (error) {
      throw error instanceof InputError ? error : this.syntaxError(messageOf(error));
    }
    if (block.isLast && !this.matched) {
      const paths = [...this.pathsSeen].map((path) => quote(path || '$'));
      const known = paths.length > 0 ? `Its fields are ${listSome(paths, 12)}.` : 'It has no values.';
      throw new InputError(`${block.sourceName} has no value at ${quote(this.field)}. ${known}`);
    }
    return block.length;
  }

  /** Out of context, the best sign of the field is its last name before the value. */
  forLine(sink: TokenSink): Splitter {
    const name = this.wanted
      .split('.')
      .pop()!
      .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
    return patternSplitter(`(?:"${name}"\\s*:|^)\\s*(?:"([^"\\\\]*)"(?!\\s*:)|([-\\w.+]+))`, sink);
  }

  private accept(info: ParsedTokenInfo): void {
    const { token, value, offset } = info;
    const container = this.open.at(-1);
    this.lastOffset = offset;
    this.grammar.write(info);
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) {
      this.expectsName = token === TokenType.LEFT_BRACE;
      const member = this.expectsName ? '' : 0;
      this.open.push({ path: this.path(), indexedPath: this.indexedPath(), member });
    } else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) {
      this.open.pop();
      this.expectsName = false;
    } else if (token === TokenType.COMMA) {
      if (typeof container!.member === 'number') container!.member++;
      else this.expectsName = true;
    } else if (this.expectsName) {
      container!.member = String(value);
      this.expectsName = false;
    } else if (token !== TokenType.COLON) {
      this.acceptValue(info);
    }
  }

  private acceptValue({ token, value, offset }: ParsedTokenInfo): void {
    const path = this.path();
    if (this.pathsSeen.size < MOST_PATHS_REMEMBERED) this.pathsSeen.add(path);
    if (path !== this.wanted && this.indexedPath() !== this.wanted) return;
    this.matched = true;
    if (token === TokenType.NULL) return;
    const text = token === TokenType.NUMBER ? this.tokenizer.numberText : String(value);
    const start = offset - this.block.offset + (token === TokenType.STRING ? 1 : 0);
    this.sink.addText(text, this.block, start, start + text.length);
  }

  private path(): string {
    const container = this.open.at(-1);
    if (!container) return '';
    return typeof container.member === 'number' ? container.path : join(container.path, container.member);
  }

  private indexedPath(): string {
    const container = this.open.at(-1);
    if (!container || (this.open.length === 1 && typeof container.member === 'number')) return '';
    return join(container.indexedPath, String(container.member));
  }

  private syntaxError(message: string): InputError {
    const position = /at (?:chunk )?position "(\d+)"/.exec(message);
    const at = position ? Number(position[1]) : this.lastOffset - this.block.offset;
    const found = /^Unexpected (?:[A-Z_]+ \((.*)\) in state|(".*?") at)/s.exec(message);
    const detail = found
      ? `unexpected ${quote((found[1] ?? found[2]).replace(/^"|"$/g, ''))}`
      : 'it ends too soon';
    return this.block.errorAt(Math.max(0, at), `not valid JSON: ${detail}.`);
  }
}

function join(path: string, name: string): string {
  return path === '' ? name : `${path}.${name}`;
}

/** The paths with values in the first part of a file. */
export function fieldNames(sample: Block): string[] {
  const ignore = (): void => undefined;
  const splitter = new FieldSplitter('', { add: ignore, addText: ignore });
  sample.isLast = false;
  splitter.split(sample);
  return [...splitter.pathsSeen].map((path) => path || '$');
}
