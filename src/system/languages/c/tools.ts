// What every build of a user's hash needs, and no edit to it changes. A save finds them ready.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Toolchain } from '../../../engine/own-hash/toolchain';
import { runtimeFile } from '../runtime-folder';
import { Compiler } from './compiler';
import type { Flavour } from './grammar';

export interface Tools {
  compiler: Compiler;
  /** The path of driver.c's object, once it is compiled. */
  driver: Promise<string>;
}

const ready = new Map<string, { compiler: Compiler; object: string }>();

export async function toolsFor(flavour: Flavour, toolchain: Toolchain, folder: string): Promise<Tools> {
  const name = JSON.stringify([flavour, toolchain.compiler, toolchain.compilerArguments, toolchain.base]);
  const known = ready.get(name);
  if (known && existsSync(known.object))
    return { compiler: known.compiler, driver: Promise.resolve(known.object) };

  const compiler = await Compiler.find(flavour, toolchain, folder);
  const object = join(folder, 'driver.o');
  const driver = compiler.compileOurs(runtimeFile('driver.c'), object).then(() => {
    ready.set(name, { compiler, object });
    return object;
  });
  // Whoever links with it is told.
  driver.catch(() => undefined);
  return { compiler, driver };
}
