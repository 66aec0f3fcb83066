import { type StepRules, stepRules } from './step-rules.ts';
import { float, wgsl } from './template.ts';
import { unroll } from './unroll.ts';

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
 * neighbours stay in lockstep while each takes steps of its own size. The twin of src/tracker/cpu/lane-step.ts.
 */
export function step(n: number, rules: StepRules): string {
  const source = wgsl`
${stepRules(rules)}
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
  var measures = Measures();
  @unroll for (var j = 0u; j < N; j++) {
    stride.candidate[j] += newton.correction[j];
    let perWeight = 1.0 / weights[j];
    measures.error = max(measures.error, size(newton.correction[j]) * perWeight);
    measures.largest = max(measures.largest, size(stride.candidate[j]));
    measures.speed = max(measures.speed, size(newton.tangent[j]) * perWeight);
    measures.total += size(newton.correction[j]) + 1e-8 * size(newton.tangent[j]);
  }
  let verdict = judge(measures);
  if verdict == ACCEPTED {
    accept(newton.tangent);
  }
  if verdict != UNDECIDED {
    predict();
  }
}

fn accept(tangent: Vector) {
  stride.previous = path.point;
  stride.previousTangent = stride.tangent;
  stride.tangent = tangent;
  path.point = stride.candidate;
  if isBeforeEndgame() {
    path.checkpoint = path.point;
  }
}

fn predict() {
  let length = path.time - stride.nextTime;
  let perLastStep = reciprocalOfLastStep();
  let ratio = length * perLastStep;
  var curves: array<Curve, N>;
  var fit = vec3f();
  @unroll for (var j = 0u; j < N; j++) {
    curves[j] = curveOf((stride.previous[j] - path.point[j]) * perLastStep, stride.tangent[j], stride.previousTangent[j], ratio);
    fit += fitOf(curves[j], length, path.point[j]);
  }
  let share = shareOf(fit);
  @unroll for (var j = 0u; j < N; j++) {
    stride.candidate[j] = predicted(path.point[j], stride.tangent[j], curves[j], share, length, ratio);
  }
}
`;
  return unroll(source, { N: n });
}
