// A program may build where it was written and not here: one system's headers bring in others, and Windows has
// functions of its own. What the compiler says is missing is supplied, if it is one of these.

import type { CodeError } from '../../../../engine/own-hash/code-error';

export interface Supply {
  name: string;
  /** The names that it declares. */
  gives: RegExp;
  lines: string[];
}

const header = (name: string, gives: RegExp): Supply => ({
  name: `<${name}>`,
  gives,
  lines: [`#include <${name}>`],
});

const SUPPLIES: Supply[] = [
  header('stdint.h', /^(u?int(\d+|ptr|max)_t|U?INT\d+_MAX|SIZE_MAX)$/),
  header('stddef.h', /^(size_t|NULL|ptrdiff_t)$/),
  header('stdbool.h', /^(bool|true|false)$/),
  header('limits.h', /^U?(INT|LONG)_M(IN|AX)$/),
  header('string.h', /^(str(n?cmp|n?cpy|len|cat|dup)|mem(set|cpy|cmp))$/),
  header('stdlib.h', /^([mc]alloc|free|exit|s?rand|atoi)$/),
  header('stdio.h', /^(printf|scanf|FILE|stderr)$/),
  header('math.h', /^(pow|sqrt|floor|ceil|fmod)$/),
  header('assert.h', /^assert$/),
  header('algorithm', /^(find(_if)?|remove_if|fill|sort)$/),
  header('stdexcept', /^(out_of_range|runtime_error|invalid_argument)$/),
  {
    name: 'functions of Windows',
    gives: /^(_?getch|clrscr|_strdup|_?stricmp|(scanf|printf|strcpy|memcpy)_s)$/,
    lines: [
      '#include <stdio.h>',
      '#include <string.h>',
      '#define getch() 0',
      '#define _getch() 0',
      '#define clrscr() 0',
      '#define _strdup strdup',
      '#define stricmp strcasecmp',
      '#define _stricmp strcasecmp',
      '#define scanf_s scanf',
      '#define printf_s printf',
      '#define strcpy_s(to, size, from) (strcpy(to, from), 0)',
      '#define memcpy_s(to, size, from, bytes) (memcpy(to, from, bytes), 0)',
    ],
  },
];

const MISSING =
  /'(?:std::)?(\w+)' (?:undeclared|was not declared|does not name a type|has not been declared|is not a member of 'std')|(?:unknown type name|undeclared identifier|no member named) '(\w+)'|link: (\w+) is not defined/;

export function suppliesFor({ message, faults }: CodeError): Supply[] {
  const names = [message, ...faults.map((fault) => fault.message)].flatMap(
    (text) => MISSING.exec(text)?.slice(1).find(Boolean) ?? [],
  );
  return SUPPLIES.filter(({ gives }) => names.some((name) => gives.test(name)));
}
