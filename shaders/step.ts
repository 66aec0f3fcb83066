import { float, wgsl } from './template.ts';
import { unroll } from './unroll.ts';

/** As src/tracker/step-control.ts explains them. */
export type StepRules = Readonly<
  Record<
    | 'contraction'
    | 'worstContraction'
    | 'error'
    | 'worstError'
    | 'first'
    | 'reach'
    | 'growth'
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

/** A path has stalled when it runs out of digits, and is spent when it runs out of time, range or iterations. */
export const Status = { Running: 0, Arrived: 1, Stalled: 2, Spent: 3 } as const;

export function declarations(n: number): string {
  return wgsl`
const N = ${n}u;
const RUNNING = ${Status.Running}u;
const ARRIVED = ${Status.Arrived}u;
const STALLED = ${Status.Stalled}u;
const SPENT = ${Status.Spent}u;

alias Vector = array<vec2f, N>;
alias Weights = array<f32, N>;

struct Linearisation {
  correction: Vector, // Newton's
  tangent: Vector,
}

// What the host writes and reads, by way of shaders/queue.ts.
struct Path {
  status: u32,
  iterations: u32,
  time: f32,
  checkpointTime: f32,
  point: Vector,      // the last that was on the path
  checkpoint: Vector, // the last such before the endgame's time
}

// The step under way.
struct Stride {
  nextTime: f32,
  lastStep: f32,
  firstError: f32, // the size of the first correction, or 0 before it
  rejections: u32,
  noise: f32, // a correction this small is taken for rounding error
  candidate: Vector,
  tangent: Vector,
  previous: Vector,
  previousTangent: Vector,
}

var<private> path: Path;
var<private> stride: Stride;
`;
}

/**
 * The predictor and corrector. Every call of `iterate` costs one linearisation, whatever a path is doing, so
 * neighbours stay in lockstep while each takes steps of its own size. The twin of src/tracker/cpu/track.ts.
 */
export function step(n: number, rules: StepRules): string {
  const source = wgsl`
const LEAST_NOISE = ${float(rules.noise)};
const MOST_NOISE = ${float(rules.noise * rules.noiseRange)};

// A path begins with a step of length zero, which finds its tangent.
fn begin() {
  stride = Stride();
  stride.nextTime = path.time;
  stride.noise = LEAST_NOISE;
  stride.candidate = path.point;
}

fn iterate() {
  var weights: Weights;
  @unroll for (var j = 0u; j < N; j++) {
    weights[j] = max(size(stride.candidate[j]), size(path.point[j])) + ${float(rules.floor)};
  }
  var newton = linearise(stride.candidate, stride.nextTime, weights);
  var error = 0.0;
  var total = 0.0;
  @unroll for (var j = 0u; j < N; j++) {
    stride.candidate[j] += newton.correction[j];
    error = max(error, size(newton.correction[j]) / weights[j]);
    total += size(newton.correction[j]) + 1e-8 * size(newton.tangent[j]);
  }
  path.iterations++;

  // Unlike max, a sum passes on a NaN, should a device make one.
  let isTame = total < round.largest && error <= ${float(rules.worstError)};
  let isFirst = stride.firstError == 0.0;
  if isFirst && isTame && error > stride.noise {
    stride.firstError = error;
    return;
  }
  let first = select(stride.firstError, error, isFirst);
  let contraction = select(max(0.0, error - stride.noise) / (first + stride.noise), 0.0, isFirst);
  let excess = max(contraction / ${float(rules.contraction)}, first / ${float(rules.error)});
  let growth = select(0.25, clamp(inverseSqrt(sqrt(excess + 1e-9)), 0.25, ${float(rules.growth)}), isTame);
  var length = (path.time - stride.nextTime) * growth;
  if isTame && contraction <= ${float(rules.worstContraction)} {
    accept(newton.tangent);
    length = select(length, ${float(rules.first)} * path.time, stride.lastStep == 0.0);
  } else {
    // A step that is tiny and still does not contract has met rounding errors, not a bend.
    stride.noise = select(stride.noise, min(MOST_NOISE, 3.0 * stride.noise), isTame && first < 2.0 * MOST_NOISE);
    stride.rejections++;
    length = min(length, 0.5 * (path.time - stride.nextTime));
  }
  predict(length);
}

fn accept(tangent: Vector) {
  stride.previous = path.point;
  stride.previousTangent = stride.tangent;
  stride.tangent = tangent;
  stride.lastStep = path.time - stride.nextTime;
  stride.rejections = 0u;
  stride.noise = max(LEAST_NOISE, 0.9 * stride.noise);
  path.point = stride.candidate;
  path.time = stride.nextTime;
  if path.time >= ${float(rules.endgameTime)} {
    path.checkpoint = path.point;
    path.checkpointTime = path.time;
  }
}

// Each coordinate follows the rational (Pade) form of the cubic through the last two points and their tangents.
fn predict(wantedLength: f32) {
  stride.nextTime = max(0.0, path.time - min(wantedLength, 0.5 * path.time + ${float(rules.reach)}));
  stride.firstError = 0.0;
  let length = path.time - stride.nextTime;
  let perLastStep = select(1.0 / max(stride.lastStep, 1e-20), 0.0, stride.lastStep == 0.0);
  let ratio = length * perLastStep;
  var largest = 0.0;
  @unroll for (var j = 0u; j < N; j++) {
    let chord = (stride.previous[j] - path.point[j]) * perLastStep;
    let bend = stride.tangent[j] - chord;
    let twist = bend - chord + stride.previousTangent[j];
    let curve = times(bend, times(bend, reciprocal(bend - (ratio + 1.0) * twist)));
    stride.candidate[j] = path.point[j] - length * (stride.tangent[j] + ratio * curve);
    // A wild guess could overflow. The last point is a poor one too, and is safe.
    stride.candidate[j] = select(path.point[j], stride.candidate[j], size(stride.candidate[j]) < 2.0 * round.largest);
    largest = max(largest, size(path.point[j]));
  }
  let isStuck = wantedLength <= ${float(rules.shortestStep)} * path.time || stride.rejections >= ${rules.rejections}u;
  let isSpent = path.iterations >= ${rules.iterations}u || path.time < round.earliest || largest > round.largest;
  path.status = select(select(select(RUNNING, STALLED, isStuck), SPENT, isSpent), ARRIVED, path.time == 0.0);
}
`;
  return unroll(source, { N: n });
}
