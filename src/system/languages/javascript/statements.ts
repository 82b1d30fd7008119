// The statements of a script's top level, so that one which fails or waits for input can be left out.

/** Stands before each of them in the source that the runner is given. */
export const STATEMENT_MARK = '/*hashscope:statement*/';

export class Statements {
  /** The one that began last. */
  current = 0;
  private readonly texts: string[];
  private readonly errors = new Map<number, Error>();

  constructor(source: string) {
    this.texts = source.split(STATEMENT_MARK);
  }

  /** Without those that have failed. Each of the others first tells `hashscope_begin` its number. */
  get source(): string {
    const textOf = (text: string, at: number): string => {
      if (at === 0) return text;
      return this.errors.has(at) ? `;${text.replace(/[^\n]/g, '')}` : `hashscope_begin(${at});${text}`;
    };
    return this.texts.map(textOf).join('');
  }

  /** Returns whether loading the script again would now get further. */
  leaveOutCurrent(error: Error): boolean {
    const isNew = this.current > 0 && !this.errors.has(this.current);
    if (isNew) this.errors.set(this.current, this.causeOf(error));
    return isNew;
  }

  /** A name may be missing because the statement that sets it has failed. */
  causeOf(error: Error): Error {
    const name = error instanceof ReferenceError ? error.message.split(' ')[0] : undefined;
    const [, cause] =
      [...this.errors].find(([at]) => this.texts[at].split(/[^\w$]+/).includes(name ?? ' ')) ?? [];
    return cause ?? error;
  }
}
