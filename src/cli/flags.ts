import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_LIMITS, type Limits } from '../limits.ts';
import {
  DEVICES,
  EMBEDDINGS,
  KERNELS,
  METHODS,
  type Settings,
  type SolveOptions,
  SQUARINGS,
  settingsOf,
} from '../solve/options.ts';

const LIMITS: Readonly<Record<keyof Limits, string>> = {
  size: 'bytes in a problem file',
  nesting: 'depth of brackets and definitions',
  degree: 'degree of an expression',
  unknowns: 'number of unknowns',
  expansion: 'products of terms in multiplying out',
  paths: 'number of paths',
  basis: 'degree of an element of a Khovanskii basis',
  work: 'millions of steps in the set-up',
  digits: 'working precision at which a path has failed, raised by --digits',
};

export type LimitFlags = Readonly<Record<`max${string}`, number | undefined>>;
export type DeviceFlags = Pick<SolveOptions, 'device' | 'adapter' | 'kernel'>;
export type SolverFlags = DeviceFlags &
  Pick<SolveOptions, 'method' | 'embedding' | 'squaring' | 'rootCount' | 'baseLocus'> & {
    readonly start?: string;
  };
export type FilterFlags = Pick<SolveOptions, 'certify' | 'real' | 'torus' | 'digits' | 'tolerance'>;

export interface BatchFlags extends ProblemFlags, SolverFlags, FilterFlags {
  readonly format?: 'jsonl' | 'csv' | 'npy';
  readonly refine: 'device' | 'host';
  readonly resume?: boolean;
  readonly plot?: string;
  readonly queue?: string;
  readonly sweep?: Record<string, string>;
  readonly keep?: readonly string[];
}

/** What every command that reads a problem takes. */
export interface ProblemFlags extends LimitFlags {
  readonly set?: Record<string, string>;
  readonly seed?: number;
  readonly output?: string;
}

export function methodOption(): Option {
  return new Option('--method <method>', 'the homotopy').choices(METHODS).default('auto');
}

export function withDeviceFlags(command: Command): Command {
  return command
    .addOption(new Option('--device <device>', 'where paths are tracked').choices(DEVICES).default('auto'))
    .option('--adapter <list>', 'the GPUs to use, by their numbers in `devices` or parts of their names')
    .addOption(
      new Option('--kernel <shape>', 'on a GPU, a lane or a team to each path')
        .choices(KERNELS)
        .default('auto'),
    );
}

export function deviceOptionsOf({ device, adapter, kernel }: DeviceFlags): DeviceFlags {
  return { device, adapter, kernel };
}

export function withSolverFlags(command: Command): Command {
  return withDeviceFlags(command)
    .addOption(methodOption())
    .addOption(
      new Option('--embedding <embedding>', 'where a Khovanskii homotopy tracks')
        .choices(EMBEDDINGS)
        .default('auto'),
    )
    .addOption(
      new Option('--squaring <squaring>', "how a family's equations are made square")
        .choices(SQUARINGS)
        .default('auto'),
    )
    .option('--root-count <n>', 'where monodromy over the parameters may stop', wholeNumber)
    .option('--start <file>', 'for monodromy: a table of one row, with a solution and its parameter values')
    .option('--base-locus', 'also list the isolated common zeros of a whole space');
}

export function withFilterFlags(command: Command): Command {
  return command
    .option('--certify', 'prove each nonsingular solution, and if possible that none is missing')
    .option('--real', 'list only the real solutions')
    .option('--torus', 'list only the solutions with no zero coordinate')
    .option(
      '--tolerance <share>',
      'for more equations than unknowns: accept best fits within this relative error',
      Number,
    )
    .option('--digits <n>', 'significant digits of each solution, up to 10000', wholeNumber);
}

export function withProblemFlags(command: Command, takesValues = true): Command {
  if (takesValues)
    command.option('--set <name=value>', 'give a parameter its value; may be repeated', addAssignment);
  command
    .option('--seed <n>', 'the seed of all random choices (default: 1)', wholeNumber)
    .option('-o, --output <file>', 'write the results to a file');
  return withLimitFlags(command);
}

export function withLimitFlags(command: Command): Command {
  for (const [name, meaning] of Object.entries(LIMITS)) {
    const help = `${meaning} (default: ${DEFAULT_LIMITS[name as keyof Limits]})`;
    command.addOption(new Option(`--max-${name} <n>`, help).argParser(wholeNumber).helpGroup('Limits:'));
  }
  return command;
}

export function limitsOf(flags: LimitFlags & Pick<FilterFlags, 'digits'>): Limits {
  const chosen = Object.keys(LIMITS).map((name) => [
    name,
    flags[`max${name[0].toUpperCase()}${name.slice(1)}`],
  ]);
  return settingsOf({ limits: Object.fromEntries(chosen), digits: flags.digits }).limits;
}

export function optionsOf(
  flags: ProblemFlags & SolverFlags & FilterFlags,
  name: string,
): SolveOptions & Pick<Settings, 'name' | 'limits'> {
  const { method, embedding, squaring, rootCount, baseLocus, certify, real, torus, seed, set } = flags;
  return {
    ...deviceOptionsOf(flags),
    method,
    embedding,
    squaring,
    rootCount,
    baseLocus,
    certify,
    real,
    torus,
    digits: flags.digits,
    tolerance: flags.tolerance,
    seed,
    name,
    parameters: set,
    limits: limitsOf(flags),
  };
}

/** The option `start`, for the problem with this text. */
export async function startOf(
  { start }: SolverFlags,
  text: string,
  { name, limits }: Pick<Settings, 'name' | 'limits'>,
): Promise<SolveOptions['start']> {
  return start === undefined ? undefined : (await import('./start.ts')).readStart(start, text, name, limits);
}

export function wholeNumber(text: string): number {
  if (!/^\d+(e\d+)?$/i.test(text) || !Number.isSafeInteger(Number(text))) {
    throw new InvalidArgumentError('It must be a whole number, and not negative.');
  }
  return Number(text);
}

export function addAssignment(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^\s*([^=\s]+)\s*=(.+)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Write it as NAME=VALUE, such as a=1.5.');
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is set twice.`);
  return { ...earlier, [name]: value };
}
