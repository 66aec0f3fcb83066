/** The rules of a step, shared by the shader and the CPU. Time runs down to zero. */
export const STEP = {
  /** The ratio of the second Newton correction to the first that step sizes aim for, and the most accepted. */
  contraction: 0.04,
  worstContraction: 0.2,
  /** Likewise for the first correction, relative to the point. */
  error: 0.08,
  worstError: 0.3,
  /** The most for the second correction times the contraction. From farther off the path, no later step would succeed. */
  worstRemainder: 3e-3,
  /** The first step, as a share of the time left. */
  first: 0.05,
  /** On the first rungs it is longer, up to the second share, if the slope then moves the point by less than the first. */
  firstMove: 0.2,
  longestFirst: 0.85,
  /** No later step is longer than half the time left plus this, so the end is reached only from nearby. */
  reach: 0.25,
  /** The bounds of the factor from one step to the next. After a rejection a step does not grow. */
  growth: 2.5,
  shrinkage: 0.4,
  /** So many rejections in a row show that rounding errors, not the step size, are at fault. */
  rejections: 10,
  /** How far a path on the GPU may raise its estimate of the noise before it climbs the ladder. */
  noiseRange: 100,
} as const;

/** Those of the endgame's walk, whose steps are in the logarithm of time. */
export const WALK = {
  firstStep: 0.15,
  /** A step may be so many times as long as is wanted, if that saves a sliver before the goal. */
  stretch: 1.2,
  /** A coordinate is taken to follow a power of t while its exponent changes by less than this share in a step. */
  steadiness: 0.3,
  /** Coordinates below these are measured absolutely: in doubles, and with more digits. */
  doubleFloor: 1e-6,
  floor: 1e-16,
  /**
   * In a narrow valley two corrections can contract by luck, far from the path, so in the last arithmetic they go on until
   * one is this small. Of 100 distant camera poses, 39 need the last rung without it and 3 with it; less gains nothing.
   */
  tolerance: 1e-6,
} as const;

/** Below this time a path of the last stage may be near a singular end or infinity. */
export const ENDGAME_TIME = 0.01;

/** A path that has not reached its end by this time is left to the endgame. */
export const EARLIEST_TIME = 1e-7;

/** An arrival is within this share of its root, or it was not really on its way there. */
export const ARRIVAL_ERROR = 0.02;

/** The largest coordinate whose powers, up to this degree, single precision holds with room to spare. */
export function largestInSingles(degree: number): number {
  return Math.min(2 ** 30, 2 ** (100 / degree));
}

/** What the rungs of the ladder differ in. */
export interface Precision {
  /** A correction this small is taken for rounding error. */
  readonly noise: number;
  /** Coordinates below this are measured absolutely. */
  readonly floor: number;
  /** The shortest step, as a share of the time left. */
  readonly shortestStep: number;
  /** Newton iterations for one path in one stage, rejected ones included. */
  readonly iterations: number;
}

/** The last is of any precision, and has rules of its own. */
export type Rung = 'f32' | 'df64' | 'f64' | 'dd' | 'mp';

export const RUNGS: readonly Rung[] = ['f32', 'df64', 'f64', 'dd', 'mp'];

export const PRECISIONS: Readonly<Record<Exclude<Rung, 'mp'>, Precision>> = {
  f32: { noise: 1e-4, floor: 0.004, shortestStep: 1e-6, iterations: 1_000 },
  df64: { noise: 1e-6, floor: 0.002, shortestStep: 3e-7, iterations: 1_000 },
  f64: { noise: 1e-8, floor: 1e-3, shortestStep: 1e-13, iterations: 10_000 },
  dd: { noise: 1e-15, floor: 1e-6, shortestStep: 1e-15, iterations: 10_000 },
};
