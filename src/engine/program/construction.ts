// Makes the objects that a routine needs, as the program makes them.

import { soundsLike } from '../names';
import { isMain, isResizer, type Builder } from './builder';
import { madeUpAs } from './made-up';
import type { SourceFunction, Variable } from './program';
import { SIZE, type Construction, type Step } from './routine';
import { argumentsIn, callBeside, constructionsIn, type CallBeside } from './sites';
import type { Syntax } from './syntax';

/** Java's `main` is in a class, but needs no object. */
const standsAlone = (func: SourceFunction): boolean => !func.owner || isMain(func);

/** An object of a parameter's type, made as the program makes one. */
export function madeObject(builder: Builder, name: string, variable: Variable): Step[] {
  const blank: Step = { kind: 'blank', name, variable };
  const { program } = builder;
  const base = (type = ''): string => type.replace(/\*+$/, '');
  const wanted = variable.objectType ?? '';
  const isRunnable = (func: SourceFunction): boolean =>
    soundsLike.maker(func.shortName) && !func.owner && !program.reachesOutside(func.body, func);
  const gives = (func: SourceFunction): boolean => base(func.objectType) === base(wanted);
  const fills = ({ parameters: [first] }: SourceFunction): boolean => first?.objectType === wanted;
  const makers = /[^*]\*$/.test(wanted) && !builder.isCautious ? program.functions.filter(isRunnable) : [];
  const merit = (func: SourceFunction): number => Number(gives(func)) - func.parameters.length / 8;
  const maker = makers
    .filter(
      (func) => (gives(func) && !fills(func)) || (fills(func) && soundsLike.initialiser(func.shortName)),
    )
    .sort((first, second) => merit(second) - merit(first))[0];
  if (!maker) {
    builder.madeUp.push(madeUpAs(variable.name));
    return [blank];
  }
  const isFilled = fills(maker);
  const { steps, args } = argumentsOf(builder, maker, program.callsTo(maker), isFilled ? 1 : 0);
  const call = `${maker.name}(${[...(isFilled ? [name] : []), ...args].join(', ')})`;
  if (isFilled) return [...steps, blank, { kind: 'run', text: call, writes: name }];
  if (maker.objectType === wanted) return [...steps, { kind: 'declare', name, variable, value: call }];
  return [...steps, blank, { kind: 'run', text: `*${name} = ${call}`, writes: name }];
}

/** The object that a method is called on. */
export function construction(builder: Builder, owner: string): Construction {
  const { program } = builder;
  const className = owner.replace(/^.*(::|\.)/, '');
  const constructors = program.functions.filter((func) => func.isConstructor && func.owner === owner);
  const names = [className, ...constructors.map(({ name }) => name)];
  const sites = builder.isCautious
    ? []
    : constructionsIn(program, names).filter(({ from }) => standsAlone(from));
  const site = sites.find(({ from }) => isMain(from)) ?? sites.at(0);
  const beside = site || builder.isCautious ? undefined : callBeside(program, names);
  const required = ({ parameters }: SourceFunction): number =>
    parameters.filter(({ value }) => !value).length;
  const usable = constructors.filter(
    ({ parameters }) => !parameters.some(({ type }) => type?.includes(className)),
  );
  const [simplest] = usable.toSorted((first, second) => required(first) - required(second));
  const count = site ? argumentsIn(site.call).length : (beside?.args.length ?? -1);
  const maker = usable.find((func) => required(func) <= count && count <= func.parameters.length) ?? simplest;
  if (beside && maker)
    return { type: beside.callee, steps: [], args: argumentsBeside(builder, maker.parameters, beside) };
  if (maker) builder.madeAt ??= program.dialect.locate(site?.call ?? maker.node);
  return { type: site?.type, ...argumentsOf(builder.apart(), maker, site ? [site] : [], 0) };
}

function madeUp(builder: Builder, parameter: Variable, among: readonly Variable[]): string {
  const value = standIn(builder, parameter, among);
  builder.madeUp.push(madeUpAs(parameter.name, value, parameter.holds === 'integer'));
  return value;
}

/** The size that Hashscope asks for, and something harmless for the other parameters. */
function standIn({ program }: Builder, parameter: Variable, among: readonly Variable[]): string {
  if (parameter.cell === 'bool') return '0 != 0';
  if (/object|generic|string/.test(parameter.holds ?? '')) return program.dialect.nothing ?? '0';
  const size =
    among.find(({ name }) => soundsLike.size(name)) ??
    among.find(({ holds }) => holds === 'integer') ??
    among[0];
  if (parameter === size) return SIZE;
  return parameter.holds === 'real' || soundsLike.load(parameter.name) ? '0.75' : '0';
}

function argumentsBeside(builder: Builder, parameters: readonly Variable[], call: CallBeside): string[] {
  builder.madeAt ??= call.location;
  return call.args.slice(0, parameters.length).map(({ name, value }, at) => {
    const parameter = parameters.find((other) => other.name === name) ?? parameters[at];
    return (name ? `${name}=` : '') + (value ?? madeUp(builder, parameter, parameters));
  });
}

/** The arguments of one of the program's own calls or, without one, the size that Hashscope asks for. */
function argumentsOf(
  builder: Builder,
  maker: SourceFunction | undefined,
  sites: readonly { call: Syntax; from: SourceFunction }[],
  skipped: number,
): { steps: Step[]; args: string[] } {
  const usable = sites.filter(({ from }) => !isResizer(from) && standsAlone(from));
  const site = usable.find(({ from }) => isMain(from)) ?? usable[0];
  const parameters = maker?.parameters.slice(skipped) ?? [];
  if (!site) {
    const beside = maker && !maker.owner ? callBeside(builder.program, [maker.name]) : undefined;
    if (beside)
      return {
        steps: [],
        args: argumentsBeside(builder, parameters, { ...beside, args: beside.args.slice(skipped) }),
      };
    const required = parameters.filter(({ value }) => !value);
    if (maker && required.length === 0) builder.madeAt ??= builder.program.dialect.locate(maker.node);
    return { steps: [], args: required.map((parameter) => madeUp(builder, parameter, required)) };
  }
  builder.madeAt ??= builder.program.dialect.locate(site.call);
  const slice = builder.slice(site.from);
  const args = argumentsIn(site.call)
    .slice(skipped)
    .map((argument, at) => {
      if (!builder.program.reachesOutside(argument, site.from)) return slice.take(argument);
      const parameter = parameters.at(at);
      builder.madeUp.push(madeUpAs(parameter?.name ?? 'an argument', SIZE, parameter?.holds === 'integer'));
      return SIZE;
    });
  const steps = slice.before(site.call);
  return { steps: [...builder.parametersOf(slice), ...steps], args };
}
