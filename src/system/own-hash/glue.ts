import { ownerOf } from '../../engine/own-hash/signature';
import { InputError } from '../../engine/util/errors';
import type { Target } from './target';

/** Ways to name the function in a call. A member function needs an object, which only the compiler can tell. */
export function callees({ func, language, signature, code }: Target, integers: boolean): string[] {
  const split = func.name.lastIndexOf('::');
  if (language === 'c') return [func.name];
  // After `using namespace std`, a bare `hash` is ambiguous.
  if (split < 0) return [`::${func.name}`];
  const template = new RegExp(`template\\s*<([^<>]*)>\\s*(?:class|struct)\\s+${ownerOf(func)}\\b`).exec(code);
  // The key's type is the best guess for any parameter of a template.
  const types = template?.[1]
    .split(',')
    .filter((parameter) => !parameter.includes('='))
    .map(() => (integers ? 'long long' : 'hashscope_string'));
  const owner = func.name.slice(0, split) + (types ? `<${types.join(', ')}>` : '');
  const member = func.name.slice(split + 2);
  const onObject = `hashscope_object<${owner}>(${signature.sizesObject ? 'hashscope_size' : ''}).${member}`;
  return member === 'operator()' || signature.sizesObject ? [onObject] : [`${owner}::${member}`, onObject];
}

/**
 * A file that includes the user's own, unchanged, and adds one function for driver.c to call. Every name in it
 * has a prefix, since the user's macros are in force. `standIn` is a file to include in its place.
 */
export function glueSource(target: Target, callee: string, integers: boolean, standIn?: string): string {
  const { file, language, signature } = target;
  if (/["\n]/.test(file))
    throw new InputError('A compiler cannot include a file whose path has a quote or a line break.');
  const path = (standIn ?? file).replaceAll('\\', '/');
  const isCpp = language === 'cpp';
  const passesValue = integers && signature.keyForm !== 'pointer';
  const passesString = isCpp && !passesValue && signature.keyForm !== 'pointer';
  const pointer = isCpp ? 'hashscope_pointer{hashscope_key}' : '(void *)hashscope_key';
  const key = passesValue
    ? '*(unsigned long long *)hashscope_key'
    : passesString
      ? 'hashscope_text'
      : pointer;
  const call = `${callee}(${signature.roles.map((role) => (role === 'key' ? key : `hashscope_${role}`)).join(', ')})`;
  const text = passesString ? 'hashscope_string hashscope_text(hashscope_key, hashscope_length);' : '';
  const parameters =
    'char *hashscope_key, unsigned long hashscope_length, unsigned long hashscope_size, unsigned long hashscope_seed';
  return `${isCpp ? CPP_PRELUDE : ''}
#define main hashscope_unused_main
#include "${path}"

unsigned long long hashscope_call(${parameters}) {
  ${text}
  return (unsigned long long)(${call});
}

unsigned hashscope_width(${parameters}) {
  ${text}
  return sizeof(${call});
}
`;
}

const CPP_PRELUDE = `#include <string>
typedef std::string hashscope_string;
struct hashscope_pointer {
  void *address;
  template <class T> operator T *() const { return static_cast<T *>(address); }
};
template <class T, class... Size> T &hashscope_object(Size... size) {
  static T *object = new T(size...);
  return *object;
}`;
