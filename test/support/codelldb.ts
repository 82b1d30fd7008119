// CodeLLDB cannot be installed for the tests, so lldb-dap's answers are put as its source would put them.

const isPointer = (type = '') => /\*( ?const)?$|\(\*\)/.test(type);

/** Wraps the requests to lldb-dap. With `lldb.dereferencePointers`, as by default, a pointer shows what it points at. */
export function asCodeLldb(request) {
  const shown = async (args, { result }) => {
    if (/^0x0+\b/.test(result)) return '<null>';
    const pointee = await request('evaluate', { ...args, expression: `*(${args.expression})` });
    if (!pointee) return '<invalid address>';
    if (isPointer(pointee.type)) return `{${pointee.result.split(' ')[0]}}`;
    return pointee.variablesReference > 0 ? '{...}' : pointee.result;
  };
  return async (command, given) => {
    if (command !== 'evaluate') return request(command, given);
    // Without the prefix it would take the expression for one of its own language.
    if (!given.expression.startsWith('/nat ')) return undefined;
    const args = { ...given, expression: given.expression.slice('/nat '.length) };
    const body = await request(command, args);
    return isPointer(body?.type) ? { ...body, result: await shown(args, body) } : body;
  };
}
