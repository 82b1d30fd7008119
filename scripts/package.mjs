import { createVSIX } from '@vscode/vsce';
import { VSIX } from './lib/paths.mjs';

await createVSIX({
  packagePath: VSIX,
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
