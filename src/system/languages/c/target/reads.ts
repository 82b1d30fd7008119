// Has the copy say when it is about to read from `cin` or the console. The C library's reads tell the runtime themselves.

import { calledName, type Edit, type Syntax } from '../../../../engine/program/syntax';

const isCin = ({ kind, text, parent }: Syntax): boolean =>
  kind === 'name' && (text === 'cin' || text === 'std::cin') && parent!.kind !== 'name';

const isExtraction = (node: Syntax): boolean =>
  node.kind === 'binary' &&
  node.operator === '>>' &&
  (isCin(node.part('left')!) || isExtraction(node.part('left')!));

/** The kinds of runtime/check/prompts.c. The compiler's classes of type 1 and 8 are integers and reals. */
const kindOf = (target: string): string =>
  `sizeof(${target}) == 1 ? 'c' : __builtin_classify_type(${target}) == 1 || __builtin_classify_type(${target}) == 8 ? 'd' : 's'`;

/** The methods of a stream that read, and what each asks for. */
const METHODS: Partial<Record<string, string>> = { get: 'k', ignore: 'k', peek: 'k', getline: 'l' };

export const READ_DECLARATIONS = ['void hashscope_will_read(int, int);', 'int hashscope_read_key(void);'];

export const announceReads: Edit = (node, inner) => {
  if (node.kind === 'call' && calledName(node) === 'hashscope_no_key')
    return node.parent!.type === 'expression_statement' ? undefined : 'hashscope_read_key()';
  // The streams must go on using the C library's buffers, which the runtime looks at.
  if (node.kind === 'call' && calledName(node) === 'sync_with_stdio') return 'true';
  if (node.kind !== 'binary' && node.kind !== 'name') return undefined;
  if (!node.closest(({ type }) => type === 'compound_statement')) return undefined;
  if (isExtraction(node)) return extraction(node, inner());
  if (!isCin(node)) return undefined;
  const { parent } = node;
  const isArgument = parent!.role === 'arguments' && calledName(parent!.parent!) === 'getline';
  const kind = isArgument ? 'l' : parent!.kind === 'member' && METHODS[parent!.part('property')!.text];
  return kind ? `(hashscope_will_read('${kind}', 0), ${node.text})` : undefined;
};

/** `cin >> a >> b` becomes `(…((…, cin >> a), …, cin >> b)`, so that each value is asked for in its turn. */
function extraction(node: Syntax, edited: string): string | undefined {
  const [left, right] = [node.part('left')!, node.part('right')!];
  const tail = node.source.slice(left.end, node.end);
  if (!edited.endsWith(tail)) return undefined;
  const earlier = edited.slice(0, -tail.length);
  const isManipulator = right.kind === 'call' || right.text.replace('std::', '') === 'ws';
  const kind = isManipulator ? "'s'" : kindOf(right.text.replaceAll('\n', ' '));
  const notice = `hashscope_will_read(${kind}, 1)`;
  return isCin(left) ? `(${notice}, ${edited})` : `(${earlier}, ${notice}, std::cin${tail})`;
}
