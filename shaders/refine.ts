import { df64For } from './df64.ts';
import { ends } from './ends.ts';
import { float, wgsl } from './template.ts';
import { unroll } from './unroll.ts';

/** What makes an end plain, and which plain ends are listed. */
export interface Criteria {
  /** The worst condition of a root that is listed, and of one that need only be told from the others. */
  readonly listedCondition: number;
  readonly condition: number;
  /** A value that is so many times its estimated error is not zero. */
  readonly clear: number;
  /** The highest degree of the polynomials. */
  readonly degree: number;
  /** The coefficients are real, so a root that cannot be told from its conjugate is real. */
  readonly isSelfConjugate: boolean;
  readonly onlyReal: boolean;
  readonly onlyTorus: boolean;
}

/**
 * Newton's method at the end of each path that has arrived, with the point and the residual in df64, and then the verdict
 * on that end. `linearise` must put each equation's term size in place of its derivative by time, and set `residual`,
 * `clearance` and `margin`.
 */
export function refine(n: number, criteria: Criteria, software: boolean): string {
  const source = wgsl`
${df64For(software)}
${ends}

// Most ends need three, of which the last shows the error.
const MOST_STEPS = 6u;
// What df64 leaves of an end, for each unit of its condition and at the least.
const NOISE = 1e-14;
const LEAST_ERROR = 1e-13;
// Of the last correction, for an end that is listed and for one that is not.
const LARGEST_LISTED_ERROR = 4e-12;
const LARGEST_ERROR = 1e-10;
// Below this the low parts could be subnormal.
const SMALLEST_ROOT = 1e-6;
const CLEAR = ${float(criteria.clear)};

@group(0) @binding(2) var<storage> allRates: array<f32>;
@group(0) @binding(3) var<storage> paths: array<StoredPath>;
@group(0) @binding(4) var<storage, read_write> ends: array<End>;
// For each start, a bit for each coordinate that is zero in every member of the family.
@group(0) @binding(5) var<storage> zeros: array<u32>;

var<private> pathNumber: u32;
var<private> high: Vector;
var<private> low: Vector;
// As shares of the size of their terms: the largest value of an equation, and the least of what must not vanish.
var<private> residual: f32;
var<private> clearance: f32;
// And the least of what the conditions keep from being negative.
var<private> margin: f32;

fn opaqueZero() -> u32 { return round.zero; }

struct Quality {
  largest: f32,
  error: f32, // the last correction, as a share of the largest coordinate
  condition: f32,
}

fn newtonStep() -> Quality {
  var largest = 1e-20;
  @unroll for (var j = 0u; j < N; j++) {
    largest = max(largest, size(high[j]));
  }
  var weights: Weights;
  @unroll for (var j = 0u; j < N; j++) {
    weights[j] = size(high[j]) + 1e-3 * largest;
  }
  let newton = linearise(high, 0.0, weights);
  var error = 0.0;
  var response = largest;
  @unroll for (var j = 0u; j < N; j++) {
    let sum = exactSum(high[j], newton.correction[j]);
    let moved = exactSum(sum.xy, rounded(sum.zw + low[j]));
    high[j] = moved.xy;
    low[j] = moved.zw;
    error += size(newton.correction[j]);
    // A pivot that is exactly zero leaves its unknown as it is, which would pass for convergence.
    let own = size(newton.tangent[j]);
    response = max(response, select(own, 1e9 * largest, own < 1e-7 * weights[j]));
  }
  return Quality(largest, error / largest, response / largest);
}

fn largestImaginaryPart() -> f32 {
  var largest = 0.0;
  @unroll for (var j = 0u; j < N; j++) {
    largest = max(largest, abs(high[j].y));
  }
  return largest;
}

// Its neighbours wait for an end, so one that will not be listed stops sooner.
fn errorSought(quality: Quality) -> f32 {
  let isUnwanted = ${criteria.onlyReal} & (largestImaginaryPart() > 1e-3 * quality.largest);
  return select(LARGEST_LISTED_ERROR, LARGEST_ERROR, isUnwanted);
}

// The twin of src/family/plain-rows.ts. Each test passes only if a comparison holds, which none does with a NaN.
fn verdict(quality: Quality, share: f32, ownZeros: u32) -> u32 {
  let accuracy = share * quality.largest;
  let imaginary = largestImaginaryPart();
  var areCoordinatesClear = true;
  @unroll for (var j = 0u; j < N; j++) {
    let isClear = select(size(high[j]) > CLEAR * accuracy, size(high[j]) <= accuracy, ((ownZeros >> j) & 1u) == 1u);
    areCoordinatesClear &= isClear;
  }
  let isReal = ${criteria.isSelfConjugate} & (imaginary <= accuracy);
  let valueError = ${float(2 * criteria.degree)} * share;
  // The host judges an end that is near the edge of a condition.
  let isBarred = isReal & (margin < -(CLEAR * valueError + 1e-6));
  let isListed = (isReal | ${!criteria.onlyReal}) & ((ownZeros == 0u) | ${!criteria.onlyTorus}) & !isBarred;
  let isSharp = (quality.error <= LARGEST_LISTED_ERROR) & (quality.condition <= ${float(criteria.listedCondition)});
  let isRegular = (quality.error <= LARGEST_ERROR) & (quality.condition <= ${float(criteria.condition)});
  let isSolution = (residual <= valueError) & (clearance > CLEAR * valueError);
  let isPlain = select(isRegular, isSharp, isListed) & isSolution & areCoordinatesClear
    & (isReal | (imaginary > CLEAR * accuracy)) & (quality.largest > SMALLEST_ROOT);
  return select(OPEN, select(UNLISTED, LISTED, isListed), isPlain);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  round = settings;
  loadShared();
  pathNumber = invocation.x;
  if pathNumber >= round.pathCount {
    return;
  }
  loadOwn();
  @unroll for (var pair = 0u; pair < PAIR_COUNT; pair++) {
    let both = paths[pathNumber].point[pair];
    high[min(2u * pair + 1u, N - 1u)] = both.zw;
    high[2u * pair] = both.xy;
  }
  let hasArrived = paths[pathNumber].status == ARRIVED;
  var quality = Quality(1.0, 1.0, 1.0);
  for (var done = 0u; (done < MOST_STEPS + round.zero) & hasArrived & (quality.error > errorSought(quality)); done++) {
    quality = newtonStep();
  }
  let share = 4.0 * quality.error + max(LEAST_ERROR, NOISE * quality.condition);
  let kind = select(OPEN, verdict(quality, share, zeros[pathNumber % round.pathsPerSystem]), hasArrived);
  var shadow = vec2f();
  @unroll for (var j = 0u; j < N; j++) {
    ends[pathNumber].point[j] = vec4f(high[j], low[j]);
    const angle = f32((j + 1u) * (j + 1u));
    shadow += times(high[j], vec2f(cos(angle), sin(angle)));
  }
  let accuracy = share * quality.largest;
  let radius = f32(2u * N) * (CLEAR * accuracy + 4e-7 * quality.largest);
  ends[pathNumber].blot = vec4f(shadow, radius, f32(kind));
  ends[pathNumber].figures = vec4f(accuracy, quality.condition, residual, 0.0);
}
`;
  return unroll(source, { N: n, PAIR_COUNT: Math.ceil(n / 2) });
}
