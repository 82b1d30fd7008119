// Whichever of the two commands for their own code a user picks, a file that suits only the other gets that one.

import { checkable } from '../../engine/check/offer';
import { FunctionReader } from '../editor/function-reader';
import { ignoreFailure } from '../messages';
import { requireTrust } from '../settings';
import { checkTable } from './check';
import { currentEditor, givenUris, type Command, type CommandOptions } from './options';
import { testHashFunction } from './own-hash';

export const checkCode: Command = async (app, options) => (await onlyFit(options, checkTable))(app, options);

export const testCode: Command = async (app, options) =>
  (await onlyFit(options, testHashFunction))(app, options);

/** A caller who names the code gets what they asked for. */
async function onlyFit(options: CommandOptions, asked: Command): Promise<Command> {
  requireTrust();
  const editor = currentEditor();
  if (!editor || options.hashSource !== undefined || givenUris(options)) return asked;
  const reader = new FunctionReader();
  const functions =
    (await reader
      .read(editor.document)
      .catch(ignoreFailure)
      .finally(() => reader.dispose())) ?? [];
  const { line } = editor.selection.active;
  const hasHash = functions.some(({ isLikelyHash }) => isLikelyHash);
  const isInCallable = functions.some(
    ({ isCallable, firstLine, lastLine }) => isCallable && firstLine <= line && line <= lastLine,
  );
  const hasStructure = functions.some(({ checks }) => checks);
  const hasMain =
    functions.some(({ name }) => name === 'main') && checkable([editor.document.uri.path]).length > 0;
  if (hasHash && !hasStructure && !hasMain) return testHashFunction;
  return hasStructure && !hasHash && !isInCallable ? checkTable : asked;
}
