import { float, wgsl } from './template.ts';

/** As src/tracker/step-control.ts explains them. */
export type StepRules = Readonly<
  Record<
    | 'contraction'
    | 'worstContraction'
    | 'error'
    | 'worstError'
    | 'worstRemainder'
    | 'first'
    | 'firstMove'
    | 'longestFirst'
    | 'reach'
    | 'growth'
    | 'shrinkage'
    | 'rejections'
    | 'noiseRange'
    | 'endgameTime'
    | 'noise'
    | 'floor'
    | 'shortestStep'
    | 'iterations',
    number
  >
>;

/** What both shapes of kernel do with the scalars of `path` and `stride`. */
export function stepRules(rules: StepRules): string {
  return wgsl`
const LEAST_NOISE = ${float(rules.noise)};
const MOST_NOISE = ${float(rules.noise * rules.noiseRange)};

const UNDECIDED = 0u;
const ACCEPTED = 1u;
const REJECTED = 2u;

// Of one Newton iteration. The first three are maxima over the coordinates.
struct Measures {
  error: f32,   // the correction, relative to the point
  largest: f32, // the corrected point
  speed: f32,   // the tangent, relative to the point
  total: f32,   // of the correction and the tangent; unlike max, a sum passes on a NaN, should a device make one
}

// Unless the step needs another iteration, this also chooses the next one, and sets the path's time and status.
fn judge(measures: Measures) -> u32 {
  path.iterations++;
  let isTame = measures.total < round.largest && measures.error <= ${float(rules.worstError)};
  let isFirst = stride.firstError == 0.0;
  if isFirst && isTame && measures.error > stride.noise {
    stride.firstError = measures.error;
    return UNDECIDED;
  }
  let first = select(stride.firstError, measures.error, isFirst);
  let contraction = select(max(0.0, measures.error - stride.noise) / (first + stride.noise), 0.0, isFirst);
  let isAccepted = isTame && contraction <= ${float(rules.worstContraction)} && contraction * measures.error <= ${float(rules.worstRemainder)};

  let excess = max(contraction / ${float(rules.contraction)}, first / ${float(rules.error)});
  let mostGrowth = select(0.5, select(1.0, ${float(rules.growth)}, stride.rejections == 0u), isAccepted);
  let growth = select(0.0, min(inverseSqrt(sqrt(excess + 1e-9)), mostGrowth), isTame);
  let taken = path.time - stride.nextTime;
  if isAccepted {
    stride.lastStep = taken;
    stride.rejections = 0u;
    stride.noise = max(LEAST_NOISE, 0.9 * stride.noise);
    path.time = stride.nextTime;
    path.checkpointTime = select(path.checkpointTime, path.time, isBeforeEndgame());
  } else {
    // A step that is tiny and still does not contract has met rounding errors, not a bend.
    stride.noise = select(stride.noise, min(MOST_NOISE, 3.0 * stride.noise), isTame && first < 2.0 * MOST_NOISE);
    stride.rejections++;
  }
  let length = select(
    min(taken * max(growth, ${float(rules.shrinkage)}), 0.5 * path.time + ${float(rules.reach)}),
    clamp(${float(rules.firstMove)} / (measures.speed + 1e-20), ${float(rules.first)} * path.time, ${float(Math.max(rules.first, rules.longestFirst))} * path.time),
    isAccepted && taken == 0.0,
  );
  stride.nextTime = max(0.0, path.time - length);
  stride.firstError = 0.0;

  let isStuck = length <= ${float(rules.shortestStep)} * path.time || stride.rejections >= ${rules.rejections}u;
  let isFar = (isAccepted || taken == 0.0) && measures.largest > round.largest;
  let isSpent = path.iterations >= ${rules.iterations}u || path.time < round.earliest || isFar;
  path.status = select(select(select(RUNNING, STALLED, isStuck), SPENT, isSpent), ARRIVED, path.time == 0.0);
  return select(REJECTED, ACCEPTED, isAccepted);
}

fn isBeforeEndgame() -> bool {
  return path.time >= ${float(rules.endgameTime)};
}

// Zero if there was none.
fn reciprocalOfLastStep() -> f32 {
  return select(1.0 / max(stride.lastStep, 1e-20), 0.0, stride.lastStep == 0.0);
}

// A path follows a rational (Pade) form of the cubic through its last two points and their tangents. A singularity is one of
// all coordinates, so they share a denominator, which is fitted by least squares.
struct Curve {
  bend: vec2f,
  twist: vec2f,
}

fn curveOf(chord: vec2f, tangent: vec2f, previousTangent: vec2f, ratio: f32) -> Curve {
  return Curve(tangent - chord, (ratio + 1.0) * (tangent - 2.0 * chord + previousTangent));
}

// What a coordinate adds to the two sides of the normal equation.
fn fitOf(curve: Curve, length: f32, last: vec2f) -> vec3f {
  let scale = length / (size(last) + ${float(rules.floor)});
  let below = scale * (curve.bend - curve.twist);
  return vec3f(times(scale * curve.bend, vec2f(below.x, -below.y)), dot(below, below));
}

fn shareOf(fit: vec3f) -> vec2f {
  return fit.xy / (fit.z + 1e-30);
}

// A wild guess could overflow. The last point is a poor one too, and is safe.
fn predicted(last: vec2f, tangent: vec2f, curve: Curve, share: vec2f, length: f32, ratio: f32) -> vec2f {
  let guess = last - length * (tangent + ratio * (curve.bend + times(curve.twist, share)));
  return select(last, guess, size(guess) < 2.0 * round.largest);
}
`;
}
