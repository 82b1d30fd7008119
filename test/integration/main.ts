import { join } from 'node:path';
import { format } from 'node:util';
import Mocha from 'mocha';

/** VS Code calls this inside its extension host. */
export function run() {
  const mocha = new Mocha({
    timeout: 60_000,
    slow: 5000,
    color: false,
    grep: process.env.HASHSCOPE_GREP || undefined,
    failZero: true,
  });
  for (const suite of process.env.HASHSCOPE_SUITES.split(',')) mocha.addFile(join(__dirname, suite));
  // The mark tells the report from VS Code's own log.
  Mocha.reporters.Base.consoleLog = (...args) => console.log(`» ${format(...args)}`);
  return new Promise((resolve, reject) =>
    mocha.run((failures) =>
      failures > 0 ? reject(new Error(`${failures} tests failed.`)) : resolve(undefined),
    ),
  );
}
