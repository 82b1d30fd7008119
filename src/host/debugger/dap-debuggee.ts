import { NULL, type Debuggee, type ManyNodes, type Value } from '../../engine/inspection/debuggee';
import { range } from '../../engine/util/arrays';
import { isInline, toValue, type DapVariable, type Dialect } from './dialects';

const LONGEST_EXPRESSION = 400;
const LONGEST_SPELLED = 256;
/** The reference of an array that the debugger would not make, whose elements are evaluated one by one. */
const BY_INDEX = -1;

/** Sends one request. It resolves to `undefined` if the adapter refuses, and rejects once the program has moved on. */
export type Request = <Body>(command: string, args: object) => Promise<Body | undefined>;

/** One stack frame of a paused program. It only ever asks for values: nothing here calls or assigns. */
export class DapDebuggee implements Debuggee {
  constructor(
    private readonly request: Request,
    private readonly frameId: number,
    private readonly dialect: Dialect,
  ) {}

  async evaluate(expression: string): Promise<Value | undefined> {
    const { frameId, dialect } = this;
    const body = await this.request<DapVariable & { result: string }>('evaluate', {
      expression: dialect.prefix + expression,
      frameId,
      context: 'watch',
    });
    // cppdbg reports a failure as a result that has no type.
    if (!body || (!body.type && !body.variablesReference && !/^-?\d/.test(body.result))) return undefined;
    return { ...toValue({ ...body, name: expression, value: body.result }, dialect), expression };
  }

  async fields(value: Value): Promise<Value[]> {
    const children = await this.children(value.reference);
    const [only] = children;
    const isTarget =
      value.kind === 'pointer' &&
      children.length === 1 &&
      (only.name.startsWith('*') || this.dialect.hasTargetChild);
    if (!isTarget)
      return children.map((field) =>
        withExpression(
          field,
          value,
          (parent) => `(${parent})${value.kind === 'pointer' ? '->' : '.'}${field.name}`,
        ),
      );
    const target = withExpression({ ...only, name: '*' }, value, (parent) => `*(${parent})`);
    return target.kind === 'struct' ? this.fields(target) : [target];
  }

  async elements(array: Value, start: number, count: number): Promise<Value[]> {
    const indexes = range(start, Math.min(start + count, array.length!));
    if (array.reference === BY_INDEX) {
      const unreadable: Value = { name: '', type: '', kind: 'other', reference: 0, isUnreadable: true };
      return Promise.all(
        indexes.map(async (index) => (await this.evaluate(`(${array.expression})[${index}]`)) ?? unreadable),
      );
    }
    const children = await this.children(array.reference, {
      filter: 'indexed',
      start,
      count: indexes.length,
    });
    // An adapter that does not page sends the whole array every time.
    const page = children.length > indexes.length ? children.slice(start, start + count) : children;
    if (page.length < indexes.length && array.expression)
      return this.elements({ ...array, reference: BY_INDEX }, start, count);
    return page.map((element, offset) =>
      withExpression(element, array, (parent) => `(${parent})[${start + offset}]`),
    );
  }

  async asArray(pointer: Value, length: number): Promise<Value> {
    for (const expression of this.dialect.arrays(pointer.expression!, length)) {
      const array = await this.evaluate(expression);
      if (array?.reference) return { ...array, kind: 'array', length, expression: pointer.expression };
    }
    return { ...pointer, kind: 'array', length, reference: BY_INDEX };
  }

  pointerLike(like: Value, address: string): Promise<Value | undefined> {
    return this.evaluate(`(__typeof__(${like.expression}))${address}`);
  }

  async readMany(nodes: ManyNodes): Promise<Map<string, Value[]> | undefined> {
    const { dialect } = this;
    const { starts, parts, link, steps } = nodes;
    const all = dialect.gather && (await this.evaluate(dialect.gather(nodes)));
    const variables = await this.variables(all?.reference ?? 0);
    if (variables.length !== starts.length * (steps + 1) * parts.length) return undefined;

    const values = variables.map((variable, index) => {
      const model = parts[index % parts.length].value;
      const value = toValue({ ...variable, name: model.name, type: model.type }, dialect);
      return isInline(model) ? { ...value, address: undefined } : value;
    });
    const byAddress = new Map<string, Value[]>();
    const linkAt = parts.findIndex(({ path }) => path === link);
    starts.forEach((start, chain) => {
      for (let [step, address] = [0, start]; step <= steps && address !== NULL; step++) {
        const first = (chain * (steps + 1) + step) * parts.length;
        byAddress.set(address, values.slice(first, first + parts.length));
        address = values[first + linkAt]?.address ?? NULL;
      }
    });
    return byAddress;
  }

  async spelled(value: Value): Promise<Value> {
    if (value.text !== undefined || value.address !== undefined) return value;
    // cppdbg lists an array of characters one by one, as `104 'h'`.
    const bytes = (await this.variables(value.reference))
      .slice(0, LONGEST_SPELLED)
      .map((character) => parseInt(character.value));
    const end = bytes.indexOf(0);
    return {
      ...value,
      text: new TextDecoder().decode(Uint8Array.from(end < 0 ? bytes : bytes.slice(0, end))),
      isCut: end < 0,
    };
  }

  async variablesInScope(): Promise<Value[]> {
    const body = await this.request<{ scopes: (DapVariable & { expensive: boolean })[] }>('scopes', {
      frameId: this.frameId,
    });
    const scopes = (body?.scopes ?? []).filter(
      ({ name, expensive }) => !expensive && !/register/i.test(name),
    );
    return (
      await Promise.all(scopes.map(({ variablesReference }) => this.children(variablesReference)))
    ).flat();
  }

  private async children(reference: number, page = {}): Promise<Value[]> {
    return (await this.variables(reference, page)).map((variable) => toValue(variable, this.dialect));
  }

  private async variables(variablesReference: number, page = {}): Promise<DapVariable[]> {
    const body =
      variablesReference > 0
        ? await this.request<{ variables: DapVariable[] }>('variables', { variablesReference, ...page })
        : undefined;
    return (body?.variables ?? []).filter(({ name }) => !/^\[(raw|more)/i.test(name));
  }
}

/** The adapter's own `evaluateName` is not used: lldb's is wrong after an index into a pointer. */
function withExpression(child: Value, { expression }: Value, write: (parent: string) => string): Value {
  return {
    ...child,
    expression: expression && expression.length < LONGEST_EXPRESSION ? write(expression) : undefined,
  };
}
