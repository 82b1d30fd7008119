import type { DapRequest } from '../../../protocol/debugger';
import type { Dialect } from './dialects';

/** A variable, or the result of an expression, in the Debug Adapter Protocol. */
export interface DapVariable {
  name: string;
  value: string;
  type?: string;
  variablesReference: number;
  indexedVariables?: number;
}

export interface StackFrame {
  id: number;
  name: string;
  line?: number;
  column?: number;
  source?: { path?: string };
}

/** Such as `node *const`, or `int (*)[8]`. */
const POINTER_TYPE = /\*( ?(const|volatile))*$|\(\*+\)[[(]/;

/** The number that a debugger's text begins with. Some can be set to print every number in hexadecimal. */
export function numberIn(text = ''): bigint | undefined {
  const [, sign, digits] = /^(-?)(0x[\da-f]+|\d+)(?![\w.])/i.exec(text) ?? [];
  return digits === undefined ? undefined : BigInt(digits) * (sign ? -1n : 1n);
}

/** Asks for values in one stack frame. Nothing changes during a stop, so nothing is asked twice. */
export class Frame {
  private readonly answers = new Map<string, Promise<unknown>>();

  constructor(
    readonly request: DapRequest,
    readonly dialect: Dialect,
    readonly stackFrame: StackFrame,
  ) {}

  get isCpp(): boolean {
    return !/\.c$/.test(this.stackFrame.source?.path ?? '');
  }

  async evaluate(expression: string): Promise<DapVariable | undefined> {
    const body = await this.askOnce<DapVariable & { result: string }>('evaluate', {
      expression: this.dialect.prefix + expression,
      frameId: this.stackFrame.id,
      context: 'watch',
    });
    // cppdbg and cdt-gdb-adapter report a failure as a result that has no type.
    if (!body || (!body.type && !body.variablesReference && !/^-?\d/.test(body.result))) return undefined;
    const hidesAddress = this.dialect.showsPointees && POINTER_TYPE.test(body.type ?? '');
    const address = hidesAddress ? await this.unsigned(expression) : undefined;
    return {
      ...body,
      name: expression,
      value: address === undefined ? body.result : `0x${address.toString(16)}`,
    };
  }

  /** What a command of the debugger's console prints. */
  async command(expression: string): Promise<string | undefined> {
    const args = { expression, frameId: this.stackFrame.id, context: 'repl' };
    return (await this.request<{ result: string }>('evaluate', args))?.result;
  }

  /** An integer or a pointer, as an unsigned number. */
  async unsigned(expression: string): Promise<bigint | undefined> {
    return numberIn((await this.evaluate(`(unsigned long long)(${expression})`))?.value);
  }

  async number(expression: string): Promise<number | undefined> {
    const value = await this.unsigned(expression);
    return value === undefined ? undefined : Number(value);
  }

  async children(
    { variablesReference }: Pick<DapVariable, 'variablesReference'>,
    page?: object,
  ): Promise<DapVariable[]> {
    if (!(variablesReference > 0)) return [];
    // Pages of an array are too many to keep.
    const ask = page ? this.request : this.askOnce;
    const body = await ask<{ variables: DapVariable[] }>('variables', { variablesReference, ...page });
    return (body?.variables ?? []).filter(({ name }) => !/^\[(raw|more)/i.test(name));
  }

  /** `globals` is absent if the adapter lists none. */
  async scopes(): Promise<{ locals: DapVariable[]; globals?: DapVariable[] }> {
    const body = await this.askOnce<{ scopes: DapVariable[] }>('scopes', { frameId: this.stackFrame.id });
    const scopes = (body?.scopes ?? []).filter(({ name }) => !/register/i.test(name));
    const listed = async (some: DapVariable[]): Promise<DapVariable[]> =>
      (await Promise.all(some.map((scope) => this.children(scope))))
        .flat()
        // lldb puts `::` before a global in C++, and the line after a name that is declared twice.
        .map((variable) => ({ ...variable, name: variable.name.replace(/^::| @ .*/g, '') }))
        .filter(({ name }) => /^[a-z_][\w:]*$/i.test(name) && !name.startsWith('__'));
    const outer = scopes.filter(({ name }) => /global|static/i.test(name));
    const [locals, globals] = await Promise.all([
      listed(scopes.filter((scope) => !outer.includes(scope))),
      listed(outer),
    ]);
    return { locals, globals: outer.length > 0 ? globals : undefined };
  }

  private readonly askOnce: DapRequest = <Body>(...question: Parameters<DapRequest>) => {
    const id = JSON.stringify(question);
    if (!this.answers.has(id)) this.answers.set(id, this.request(...question));
    return this.answers.get(id) as Promise<Body | undefined>;
  };
}
