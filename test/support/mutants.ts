// Makes one-line faults by rule, so that they are not chosen for being easy to find.

/** Each mutant is a build and a whole check, so by default only a few are tried. */
export const TRIES_ALL = Boolean(process.env.HASHSCOPE_ALL_MUTANTS);
export const sample = (mutants, stride) => mutants.filter((_, at) => TRIES_ALL || at % stride === 1);

const RULES = {
  'statement dropped': [
    /^( +)(?:if \(.*\) )?(?:return|(?:free|delete|strcpy|fclose|place|grow|rehash)\b.*|[(*]*\w\S* [*]?= .*|\S+(?:\+\+|--));$/,
    '$1;',
  ],
  'while to if': [/^( +)while \(/, '$1if ('],
  '== to !=': [/ == /, ' != '],
  '!= to ==': [/ != /, ' == '],
  '< to <=': [/(?<=[\w)]) < /, ' <= '],
  'from 1': [/ i = 0;/, ' i = 1;'],
  'last node missed': [/(\w+) != NULL(?=; e = e|\) \{$)/, '$1 && $1->next'],
  'calloc to malloc': [/calloc\((.*?), /, 'malloc($1 * '],
  'new not zeroed': [/\]\(\)/, ']'],
  'no room for the zero': [/\(strlen\(key\) \+ 1\)/, '(strlen(key))'],
  'size of a pointer': [/malloc\(sizeof\(([\w ]+)\)\)/, 'malloc(sizeof($1 *))'],
  'no wrap': [/ % [\w>-]+(?=[;\]])/, ''],
  'old size': [/% size/, '% d->size'],
  'case kept': [/tolower|(?<=str)case(?=cmp)/, ''],
  'prefix compared': [/str(case)?cmp\(([^,]+), (\w+)\)/, 'strn$1cmp($2, $3, strlen($3))'],
  'no tombstone': [/= GONE/, '= EMPTY'],
  'second test dropped': [/ && [^&]*?(?=\) (?:\{|return))/, ''],
  'first test dropped': [/(?<=(?:while|if) \()[^&]+ && /, ''],
};

/** For lists, trees and queues. */
export const LINK_RULES = {
  ...RULES,
  'statement dropped': [
    /^( +)(?:if \(.*\) )?(?:return|(?:free|delete|strcpy|swap|unlink|measure|erase|inorder)\b.*|[(*]*\w\S* [*]?= .*|\S+(?:\+\+|--));$/,
    '$1;',
  ],
  'guard dropped': [/^( +)if \(.*\) (?:return \w+|throw .*);$/, '$1;'],
  '> to <': [/(?<=[\w)\]]) > (?!0)/, ' < '],
  'wrong side': [/->left\b(?!.*->right)/, '->right'],
  'last node missed': [/(?<=while \(|; )(\w+) != NULL(?=; |\) \{$)/, '$1 && $1->next'],
};

/** Every rule on every line that it fits. Lines count from 1. */
export function mutantsOf(source, rules = RULES) {
  const lines = source.split('\n');
  return lines.flatMap((text, at) =>
    Object.entries(rules).flatMap(([rule, [pattern, replacement]]) => {
      const changed = text.startsWith('//') ? text : text.replace(pattern, replacement);
      return changed === text ? [] : [{ rule, line: at + 1, source: lines.with(at, changed).join('\n') }];
    }),
  );
}

/** For Python, Java and JavaScript. */
export const SCRIPT_RULES = {
  'statement dropped': [/^( +)(?:return|break|[\w.[\], ]+ [+-]?= .*[^;{]|[\w.]+\(.*\))$/, '$1pass'],
  'line dropped': [/^( +)(?:if \(.*\) )?(?:return|[\w.#[\]]+ = .*|[\w.#]+(?:\+\+|--|\(.*\)));$/, '$1;'],
  'while to if': [/^( +)while /, '$1if '],
  'equal to unequal': [/ ==(=?) /, ' !=$1 '],
  'unequal to equal': [/ !=(=?) /, ' ==$1 '],
  'is to is not': [/ is None/, ' is not None'],
  '< to >': [/(?<=[\w)\]]) < (?=[a-z])/, ' > '],
  'wrong side': [/\.left\b(?!.*\.right)/, '.right'],
  'no wrap': [/ % (?:\w+\.length|SIZE)/, ''],
  'same object': [/\.equals\(key\)(?=\) \{$)/, ' == key'],
  'negative hash': [/Math\.floorMod\((.*), (.*)\)/, '$1 % $2'],
};
