import { expect, it } from 'vitest';
import { digitsOf } from '../../src/protocol/code-marks';

const edited = (name, line) => {
  const digits = digitsOf({ name, from: 26 }, line);
  return digits && `${line.slice(0, digits[0])}509${line.slice(digits[1])}`;
};

it.each([
  ['N', '#define N 26', '#define N 509'],
  ['N', '#define N (26u) // 26 letters', '#define N (509u) // 26 letters'],
  ['N', 'const unsigned int LEN = 26, N = 26;', 'const unsigned int LEN = 26, N = 509;'],
  ['kSize', 'constexpr size_t kSize{0x1a};', 'constexpr size_t kSize{509};'],
  ['SIZE', 'SIZE: Final[int] = 26  # letters', 'SIZE: Final[int] = 509  # letters'],
  ['SIZE', 'const SIZE: usize = 26_usize;', 'const SIZE: usize = 509_usize;'],
  ['N', 'enum { N = 26 };', 'enum { N = 509 };'],
])('a Quick Fix changes only the digits of %s in %j', (name, line, expected) => {
  expect(edited(name, line)).toBe(expected);
});

it.each([
  '#define N 26 * 1',
  '#define N (2 * 13)',
  '#define N 260',
  '#define N 27',
  '#define LEN 26',
  '#define N 026',
])('there is no Quick Fix for %j', (line) => expect(edited('N', line)).toBeUndefined());

it('finds a size that is an argument, unless the file has that number twice', () => {
  const line = 'table = HashTable(size=1000)';
  expect(line.slice(...digitsOf({ from: 1000 }, line))).toBe('1000');
  expect(digitsOf({ from: 1000 }, line, `${line}\nreturn h % 1000`)).toBeUndefined();
  expect(digitsOf({ from: 1000 }, 'return h % 1000')).toBeUndefined();
});
