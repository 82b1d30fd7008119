// Finds the function that the user names, and what it takes. Nothing of theirs is run here.

import { access, constants } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import type { KeyKind } from '../../engine/keys/kinds/kind';
import { formatColumns, parseColumns, recordKeys } from '../../engine/keys/kinds/record';
import { CodeError, parseHashSource } from '../../engine/own-hash/code-error';
import type { Toolchain } from '../../engine/own-hash/toolchain';
import { isNamedFor } from '../../engine/program/field-matching';
import type { OwnFunction } from '../../engine/program/harness';
import type { SourceFunction } from '../../engine/program/program';
import { obstacleIn, planRecord } from '../../engine/program/records';
import { signatureOf } from '../../engine/program/signature';
import { unusedMakers } from '../../engine/program/sites';
import type { TableOptions } from '../../engine/tables/options';
import { InputError } from '../../engine/util/errors';
import { listSome } from '../../engine/util/format';
import { UnreadableError } from '../files';
import { functionsNamed, IncompleteError, type Language, type Project } from '../languages/language';
import { neighboursOf } from '../languages/neighbours';
import { languageOf } from '../languages/registry';
import type { Batch } from './batch';
import { scratchFolder } from './scratch';

export type HashRequest = Pick<TableOptions, 'secondArgument' | 'seed'> &
  Pick<Batch, 'letters'> & { hashSource: string };

export interface FoundHash {
  /** The options that it was found with. */
  options: HashRequest;
  file: string;
  folder: string;
  project: Project;
  own: OwnFunction;
  /** The kind of key that is to be passed, if that is settled. */
  kind?: KeyKind;
  /** The same function, in another reading of its file. */
  findIn(project: Project): Promise<FoundHash>;
}

/** `kind` is the kind of key that the user has chosen, and `offered` are the columns of their source. */
export async function findOwnHash(
  options: HashRequest,
  toolchain: Toolchain,
  { kind: chosen, offered }: { kind?: KeyKind; offered?: readonly string[] },
): Promise<FoundHash> {
  const { file: given, name } = parseHashSource(options.hashSource);
  const file = resolve(given);
  await access(file, constants.R_OK).catch((error: unknown) => {
    throw new UnreadableError(given, error);
  });
  const language = languageOf(file);
  const folder = await scratchFolder(toolchain);
  const findIn = async (project: Project): Promise<FoundHash> => {
    if (functionsNamed(project.program, name).length === 0)
      return notFound(project, file, name).catch(async (error: unknown) => {
        if (error instanceof IncompleteError) return findIn(await error.reopen());
        throw error;
      });
    const kind = chosen ?? fieldsAsParameters(functionsNamed(project.program, name)[0], offered);
    const own = chooseFunction(project, language, file, name, options, kind);
    const makers = own.signature.call ? [] : unusedMakers(project.program);
    const neighbours = await neighboursOf(file, language.extensions, makers);
    project.program.neighbours = await Promise.all(
      neighbours.map((other) => language.read(other.file, other.text)),
    );

    const { record } = own.signature;
    own.plan =
      record &&
      planRecord(project.program, own.hash, record, { ...kind?.options, offered, letters: options.letters });
    if (record && !own.plan) throw refusal(obstacleIn(record), language, file, own.hash);
    return { options, file, folder, project, own, kind, findIn };
  };
  return findIn(await language.open({ file, name, toolchain, folder }));
}

/** A function such as `hash(x, y)` takes a record, if the source has columns of those names. */
function fieldsAsParameters(
  { parameters }: SourceFunction,
  offered: readonly string[] = [],
): KeyKind | undefined {
  const columns = parameters.map(({ name }) => offered.find((column) => isNamedFor(column, name)));
  const fields = columns
    .slice(0, columns.concat(undefined).indexOf(undefined))
    .map((column) => ({ column: column! }));
  return fields.length > 1 ? recordKeys({ columns: formatColumns(fields) }) : undefined;
}

export function refusal(
  message: string,
  language: Language,
  file: string,
  func: SourceFunction,
  faults?: CodeError['faults'],
): CodeError {
  return new CodeError(`${message} Finish the adapter that calls it, and test that.`, faults, {
    adapter: language.adapter(file, func),
  });
}

function chooseFunction(
  project: Project,
  language: Language,
  file: string,
  name: string,
  options: HashRequest,
  kind?: KeyKind,
): OwnFunction {
  const { program } = project;
  const named = functionsNamed(program, name);
  const columns =
    kind?.fields && parseColumns(kind.options.columns!).map(({ name: field, column }) => field ?? column);
  const callable = named.flatMap((hash): OwnFunction | [] => {
    const signature = signatureOf(program, hash, options.secondArgument, columns);
    return signature ? { program, hash, signature, hasSeed: options.seed !== undefined } : [];
  });
  // Of overloads, the one for the kind of key, and by default for text; in a script, the one that is defined last.
  const merit = (own: OwnFunction): number => {
    const { record } = own.signature;
    if (record)
      return (
        4 +
        (columns
          ? 2 +
            Number(
              columns.every((column) =>
                record.makers.some(({ members }) => members.some((member) => member.name === column)),
              ),
            )
          : 0)
      );
    const kinds = project.keyForms(own.signature.key, own).flatMap((form) => form.kinds);
    const suits = kind ? kinds.includes(kind) : kinds[0]?.isSpelledOut;
    return (
      4 * Number(kinds.length > 0) + 2 * Number(suits ?? false) + Number(program.callsTo(own.hash).length > 0)
    );
  };
  const [own] = callable.toSorted((first, second) => merit(second) - merit(first));
  if (own) return own;
  const [func] = named;
  const parameters = func.parameters.map(({ type, name: parameter }) =>
    [type, parameter].filter(Boolean).join(' '),
  );
  const message = `${func.name}(${parameters.join(', ')}) cannot be tested as it is: Hashscope passes text, a number or a record of those, and needs an integer back.`;
  throw refusal(message, language, file, func);
}

async function notFound(project: Project, file: string, name: string): Promise<never> {
  const { program } = project;
  // Half-typed code may hide the function from the parser.
  if (program.root.all().some(({ type }) => type === 'ERROR')) await project.checkSyntax?.();
  const names = [...new Set(program.functions.map((func) => func.name.replace('hashscope_unused_', '')))];
  throw new InputError(
    `${basename(file)} defines no function ${name}.${names.length > 0 ? ` It defines ${listSome(names)}.` : ''}`,
  );
}
