import type { StepRules } from './step.ts';
import { float, wgsl } from './template.ts';

/** The steps of shaders/step.ts, for a team. Each lane has its share of every vector, and all have the same scalars. */
export function teamStep(rules: StepRules): string {
  return wgsl`
const LEAST_NOISE = ${float(rules.noise)};
const MOST_NOISE = ${float(rules.noise * rules.noiseRange)};

// A path begins with a step of length zero, which finds its tangent.
fn begin() {
  stride = Stride(path.time, 0.0, 0.0, LEAST_NOISE, 0u);
  @unroll for (var k = 0u; k < SHARE; k++) {
    strideParts[k] = StridePart(point[k], vec2f(), vec2f(), vec2f());
  }
}

// Every team of the workgroup passes all barriers, whether its path is running or not.
fn iterate() {
  var weights: array<f32, SHARE>;
  @unroll for (var k = 0u; k < SHARE; k++) {
    weights[k] = max(size(strideParts[k].candidate), size(point[k])) + ${float(rules.floor)};
    post(k, vec4f(weights[k]));
  }
  evaluate(stride.nextTime);
  eliminate();
  var newton: Iteration;
  @unroll for (var k = 0u; k < SHARE; k++) {
    if isRunning() & (own(k) < N) {
      let solution = board[team][own(k)];
      strideParts[k].candidate += solution.xy;
      newton.tangent[k] = solution.zw;
      let moved = size(solution.xy);
      post(k, vec4f(moved / weights[k], size(strideParts[k].candidate), size(point[k]), moved + 1e-8 * size(solution.zw)));
    }
  }
  workgroupBarrier();
  if isRunning() {
    for (var j = 0u; j < N + round.zero; j++) {
      let measures = board[team][j];
      newton.error = max(newton.error, measures.x);
      newton.largestOfCandidate = max(newton.largestOfCandidate, measures.y);
      newton.largestOfPoint = max(newton.largestOfPoint, measures.z);
      newton.total += measures.w;
    }
    judge(newton);
  }
}

struct Iteration {
  tangent: Share,
  error: f32,
  total: f32,
  largestOfCandidate: f32,
  largestOfPoint: f32,
}

fn judge(newton: Iteration) {
  path.iterations++;
  // Unlike max, a sum passes on a NaN, should a device make one.
  let isTame = newton.total < round.largest && newton.error <= ${float(rules.worstError)};
  let isFirst = stride.firstError == 0.0;
  if isFirst && isTame && newton.error > stride.noise {
    stride.firstError = newton.error;
    return;
  }
  let first = select(stride.firstError, newton.error, isFirst);
  let contraction = select(max(0.0, newton.error - stride.noise) / (first + stride.noise), 0.0, isFirst);
  let excess = max(contraction / ${float(rules.contraction)}, first / ${float(rules.error)});
  let growth = select(0.25, clamp(inverseSqrt(sqrt(excess + 1e-9)), 0.25, ${float(rules.growth)}), isTame);
  var length = (path.time - stride.nextTime) * growth;
  let isAccepted = isTame && contraction <= ${float(rules.worstContraction)};
  if isAccepted {
    accept(newton.tangent);
    length = select(length, ${float(rules.first)} * path.time, stride.lastStep == 0.0);
  } else {
    // A step that is tiny and still does not contract has met rounding errors, not a bend.
    stride.noise = select(stride.noise, min(MOST_NOISE, 3.0 * stride.noise), isTame && first < 2.0 * MOST_NOISE);
    stride.rejections++;
    length = min(length, 0.5 * (path.time - stride.nextTime));
  }
  predict(length);
  let largest = select(newton.largestOfPoint, newton.largestOfCandidate, isAccepted);
  let isStuck = length <= ${float(rules.shortestStep)} * path.time || stride.rejections >= ${rules.rejections}u;
  let isSpent = path.iterations >= ${rules.iterations}u || path.time < round.earliest || largest > round.largest;
  path.status = select(select(select(RUNNING, STALLED, isStuck), SPENT, isSpent), ARRIVED, path.time == 0.0);
}

fn accept(tangent: Share) {
  @unroll for (var k = 0u; k < SHARE; k++) {
    let last = strideParts[k];
    strideParts[k] = StridePart(last.candidate, tangent[k], point[k], last.tangent);
    point[k] = last.candidate;
  }
  stride.lastStep = path.time - stride.nextTime;
  stride.rejections = 0u;
  stride.noise = max(LEAST_NOISE, 0.9 * stride.noise);
  path.time = stride.nextTime;
  if path.time >= ${float(rules.endgameTime)} {
    checkpoint = point;
    path.checkpointTime = path.time;
  }
}

fn predict(wantedLength: f32) {
  stride.nextTime = max(0.0, path.time - min(wantedLength, 0.5 * path.time + ${float(rules.reach)}));
  stride.firstError = 0.0;
  let length = path.time - stride.nextTime;
  let perLastStep = select(1.0 / max(stride.lastStep, 1e-20), 0.0, stride.lastStep == 0.0);
  let ratio = length * perLastStep;
  @unroll for (var k = 0u; k < SHARE; k++) {
    let part = strideParts[k];
    let chord = (part.previous - point[k]) * perLastStep;
    let bend = part.tangent - chord;
    let twist = bend - chord + part.previousTangent;
    let curve = times(bend, times(bend, reciprocal(bend - (ratio + 1.0) * twist)));
    let guess = point[k] - length * (part.tangent + ratio * curve);
    strideParts[k].candidate = select(point[k], guess, size(guess) < 2.0 * round.largest);
  }
}
`;
}
