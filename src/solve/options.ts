import { InputError } from '../errors.ts';
import { type Limits, resolveLimits } from '../limits.ts';
import type { Scalar } from '../read/definition.ts';

export const DEVICES = ['auto', 'gpu', 'cpu'] as const;
export const KERNELS = ['auto', 'lane', 'team'] as const;
export const METHODS = ['auto', 'khovanskii', 'polyhedral', 'total-degree', 'monodromy'] as const;

export const EMBEDDINGS = ['auto', 'intrinsic', 'projective'] as const;
export const SQUARINGS = ['auto', 'subsystem', 'random'] as const;

/** Up to so many, a solution's doubles are all its digits. */
export const DOUBLE_DIGITS = 16;
const MOST_DIGITS = 10_000;
/** A fit that is worse need not be near any root of a square system. */
const LARGEST_TOLERANCE = 0.1;

export interface Progress {
  readonly phase: 'planning' | 'tracking';
  /** Paths, counted in fractions while they are under way. Both are 0 during planning. */
  readonly done: number;
  readonly total: number;
  /** In a decomposition: that of the components which are being sought. */
  readonly dimension?: number;
}

export interface SolveOptions {
  /** With `auto` the CPU begins, and a GPU joins in if much is left. `gpu` takes a software adapter too, and fails without any. */
  readonly device?: (typeof DEVICES)[number];
  /** Numbers from `devices()` or parts of names, with commas between. It implies `gpu`. A batch uses all that it names, a solve the first. */
  readonly adapter?: string;
  /** On a GPU, whether a path gets one lane or a team of them. `auto` goes by the adapter and the size of the system. */
  readonly kernel?: (typeof KERNELS)[number];
  /** `auto` takes the plan that is expected to finish first. */
  readonly method?: (typeof METHODS)[number];
  /** Where a Khovanskii homotopy tracks: in the unknowns, or on the paper's family G_t. `auto` takes the cheaper. */
  readonly embedding?: (typeof EMBEDDINGS)[number];
  /** How the equations of a family are cut down to its codimension. `auto` takes a subsystem where one will do. */
  readonly squaring?: (typeof SQUARINGS)[number];
  /** The default is 1, so that a run repeats. */
  readonly seed?: number;
  readonly parameters?: Readonly<Record<string, Scalar>>;
  /** For `monodromy`: the number of solutions of a general member, if it is known. */
  readonly rootCount?: number;
  /** For `monodromy`: one solution and its parameter values, by name. Only its component of the family is solved. */
  readonly start?: Readonly<Record<string, Scalar>>;
  /** Prove each nonsingular solution of a square system, and if possible that none is missing. */
  readonly certify?: boolean;
  /** Also return the isolated common zeros of a whole space. */
  readonly baseLocus?: boolean;
  /** Return only the solutions with no zero coordinate. */
  readonly torus?: boolean;
  /** Return only the real solutions. */
  readonly real?: boolean;
  /** For more equations than unknowns: accept each best fit that meets every equation to this share of the size of its terms. */
  readonly tolerance?: number;
  /** Past 16, each solution is refined to so many significant digits, which its `digits` hold. At most 10,000. */
  readonly digits?: number;
  /** Keep the steps of up to so many paths of each leg, as the result's `recording`. */
  readonly record?: number;
  readonly limits?: Partial<Limits>;
  /** What messages call the problem. */
  readonly name?: string;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export type Settings = Required<Omit<SolveOptions, 'limits' | 'signal' | 'start'>> &
  Pick<SolveOptions, 'signal' | 'start'> & { limits: Limits };

const DEFAULTS: Omit<Settings, 'limits'> = {
  device: 'auto',
  adapter: '',
  kernel: 'auto',
  method: 'auto',
  embedding: 'auto',
  squaring: 'auto',
  seed: 1,
  parameters: {},
  rootCount: 0,
  start: undefined,
  certify: false,
  baseLocus: false,
  torus: false,
  real: false,
  tolerance: 0,
  digits: DOUBLE_DIGITS,
  record: 0,
  name: 'problem',
  signal: undefined,
  onProgress: () => {},
};

const CHOICES: Partial<Record<keyof Settings, readonly string[]>> = {
  device: DEVICES,
  kernel: KERNELS,
  method: METHODS,
  embedding: EMBEDDINGS,
  squaring: SQUARINGS,
};

const WHOLE_NUMBERS = [
  ['seed', 'the seed'],
  ['rootCount', 'the root count'],
  ['record', 'the number of paths to record'],
] as const;

export function settingsOf({ limits, ...options }: SolveOptions): Settings {
  const given = Object.entries(options).filter(([, value]) => value !== undefined) as [
    keyof typeof DEFAULTS,
    unknown,
  ][];
  for (const [name, value] of given) {
    if (!Object.hasOwn(DEFAULTS, name)) throw new InputError(`there is no option called ${name}`);
    const kind = typeof (DEFAULTS[name] ?? {});
    if (typeof value !== kind || value === null)
      throw new InputError(`the option ${name} must be of type ${kind}`);
    if (CHOICES[name]?.includes(value as string) === false) {
      throw new InputError(`the option ${name} must be one of ${CHOICES[name].join(', ')}`);
    }
  }
  const { digits = DOUBLE_DIGITS } = options;
  if (!Number.isInteger(digits) || digits < 1 || digits > MOST_DIGITS)
    throw new InputError(`the number of digits must be a whole number from 1 to ${MOST_DIGITS}`);
  const { tolerance = 0 } = options;
  if (!(tolerance >= 0 && tolerance <= LARGEST_TOLERANCE))
    throw new InputError(`the tolerance must be a number from 0 to ${LARGEST_TOLERANCE}`);
  if (tolerance > 0 && digits > DOUBLE_DIGITS)
    throw new InputError(
      `a best fit has at most ${DOUBLE_DIGITS} digits, so a tolerance cannot go with more`,
    );
  const resolved = resolveLimits(limits, digits > DOUBLE_DIGITS ? digits : 0);
  const settings = { ...DEFAULTS, ...Object.fromEntries(given), limits: resolved };
  for (const [name, meaning] of WHOLE_NUMBERS) {
    if (!Number.isSafeInteger(settings[name]) || settings[name] < 0)
      throw new InputError(`${meaning} must be a whole number, and not negative`);
  }
  if (settings.adapter && settings.device === 'cpu')
    throw new InputError('an adapter is a GPU, so it cannot go with the device cpu');
  if (settings.adapter) settings.device = 'gpu';
  if (!settings.start) return settings;
  if (settings.method !== 'auto' && settings.method !== 'monodromy')
    throw new InputError(`a start is for the method monodromy, not ${settings.method}`);
  return { ...settings, method: 'monodromy' };
}
