import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE } from './paths.mjs';

export function npmInstall(folder, args) {
  // Under `npm run`, the project's own settings would otherwise send the install back to the project.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$/i.test(name)),
  );
  execSync(`npm install --ignore-scripts --no-audit --no-fund --loglevel=error ${args}`, {
    cwd: folder,
    env,
    stdio: 'inherit',
  });
}

/** Installs tools that are too large to be dependencies, once. Returns their `node_modules`. */
export function cachedPackages(name, packages, finish = () => {}) {
  const folder = join(CACHE, name);
  const marker = join(folder, `${packages.join(' ').replaceAll('/', ' ')}.installed`);
  if (!existsSync(marker)) {
    console.log(`Installing ${packages.join(' and ')} into .cache/${name}…`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    npmInstall(folder, packages.join(' '));
    finish(join(folder, 'node_modules'));
    writeFileSync(marker, '');
  }
  return join(folder, 'node_modules');
}
