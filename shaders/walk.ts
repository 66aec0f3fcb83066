import { float, wgsl } from './template.ts';
import { unroll } from './unroll.ts';
import { wideNewton } from './wide-newton.ts';

/** As src/tracker/step-control.ts explains them. */
export type WalkRules = Readonly<
  Record<
    | 'contraction'
    | 'worstContraction'
    | 'error'
    | 'worstError'
    | 'growth'
    | 'rejections'
    | 'endgameTime'
    | 'firstStep'
    | 'stretch'
    | 'steadiness'
    | 'floor'
    | 'tolerance'
    | 'noise'
    | 'decadeIterations',
    number
  >
>;

/**
 * The endgame's walk in the logarithm of time, from each path's checkpoint. It leaves a sample with its velocity at the
 * entrance and after each decade, until the walk becomes laborious. The twin of src/tracker/cpu/log-walk.ts.
 */
export function walk(rules: WalkRules): string {
  return unroll(wgsl`
${wideNewton}

const NOISE = ${float(rules.noise)};
// Times are singles, which tell shorter steps too roughly.
const SHORTEST_STEP = 1e-3;

// A path begins with a step of length zero, which finds its velocity.
fn begin() {
  loadCandidate(1u + sizes.pathWords / 4u);
  copy(CANDIDATE, POINT);
  state.status = RUNNING;
  state.time = bitcast<f32>(stored(1u).y);
  state.nextTime = state.time;
  state.goal = ${float(rules.endgameTime)};
  state.wantedStep = ${float(rules.firstStep)};
}

fn copy(source: u32, destination: u32) {
  for (var axis = 0u; axis < sizes.unknownCount; axis++) {
    write(inVector(destination, axis), read(inVector(source, axis)));
  }
}

// Small coordinates are measured absolutely at first, since a checkpoint has few digits.
fn relativeCorrection() -> f32 {
  let floor = clamp(2.0 * log2(state.time) + 3.0, ${float(Math.log2(rules.floor))}, -10.0);
  var worst = -100.0;
  for (var axis = 0u; axis < sizes.unknownCount; axis++) {
    let own = max(order(read(inVector(CANDIDATE, axis))), order(read(inVector(POINT, axis))));
    worst = max(worst, order(correction(axis)) - max(own, floor));
  }
  return exp2(min(worst, 0.0));
}

// A step takes two corrections or more. Each must contract, and the last must be small.
fn judge() {
  let error = relativeCorrection();
  let isFirst = state.firstError == 0.0;
  let contraction = select(max(0.0, error - NOISE) / (state.lastError + NOISE), 0.0, isFirst);
  let isSound = !hasZeroPivot && error <= ${float(rules.worstError)} && contraction <= ${float(rules.worstContraction)};
  if isFirst {
    state.firstError = error;
  } else if state.lastError == state.firstError {
    state.contraction = contraction;
  }
  state.lastError = error;
  if isSound && error > select(${float(rules.tolerance)}, NOISE, isFirst) {
    return;
  }
  let step = log(state.time / state.nextTime);
  if isSound {
    let excess = max(state.contraction / ${float(rules.contraction)}, state.firstError / ${float(rules.error)});
    let growth = clamp(inverseSqrt(sqrt(excess + 1e-9)), 0.25, ${float(rules.growth)});
    state.wantedStep = select(step * growth, state.wantedStep, state.time == state.nextTime);
    accept(step);
  } else {
    state.wantedStep = 0.4 * step;
    state.rejections = select(state.rejections + 1u, ${rules.rejections}u, state.time == state.nextTime);
  }
  let isStuck = state.rejections >= ${rules.rejections}u || state.wantedStep < SHORTEST_STEP;
  if isStuck || state.iterations > ${rules.decadeIterations}u || state.sampleCount == sizes.sampleRoom {
    state.status = ENDED;
  } else {
    predict();
  }
}

fn accept(step: f32) {
  copy(POINT, PREVIOUS);
  copy(VELOCITY, PREVIOUS_VELOCITY);
  copy(CANDIDATE, POINT);
  copy(SLOPE, VELOCITY);
  state.lastStep = select(step, 0.0, state.time == state.nextTime);
  state.time = state.nextTime;
  state.rejections = 0u;
  if state.time <= state.goal {
    putSample(state.time, inVector(VELOCITY, 0u), 1u);
    state.goal *= 0.1;
    state.iterations = 0u;
  }
}

// The exponent v for which a coordinate behaves like t^v there.
fn valuation(point: u32, velocity: u32, axis: u32) -> f32 {
  let own = read(inVector(point, axis));
  let change = read(inVector(velocity, axis));
  return -times(leading(change), reciprocal(leading(own))).x * powerOfTwo(min(change.exponent - own.exponent, 20));
}

// Each coordinate, divided by the power of t that it follows, goes on along the cubic through its last two points.
fn predict() {
  // Equal steps to the goal, since a sliver at the end would spoil the next prediction.
  let distance = log(state.time / state.goal);
  let count = max(1.0, ceil(distance / (${float(rules.stretch)} * state.wantedStep)));
  let step = distance / count;
  state.nextTime = select(state.time * exp(-step), state.goal, count == 1.0);
  state.firstError = 0.0;
  state.contraction = 0.0;
  let hasPrevious = state.lastStep > 0.0;
  let ratio = select(0.0, step / max(state.lastStep, 1e-9), hasPrevious);
  let byChange = ratio * ratio * (3.0 + 2.0 * ratio);
  let byVelocity = step * (1.0 + ratio) * (1.0 + ratio);
  let byPreviousVelocity = step * ratio * (1.0 + ratio);
  for (var axis = 0u; axis < sizes.unknownCount; axis++) {
    let now = valuation(POINT, VELOCITY, axis);
    let before = select(now, valuation(PREVIOUS, PREVIOUS_VELOCITY, axis), hasPrevious);
    let isSteady = abs(now - before) <= ${float(rules.steadiness)} * abs(now) && abs(now) * max(step, state.lastStep) < 30.0;
    // The weights have few digits. Rounded so, those of coordinates that grow alike have the same errors.
    let power = select(0.0, round(12.0 * now) / 12.0, isSteady);
    let ahead = select(exp(-power * step), 1.0, power == 0.0);
    let back = select(exp(-power * state.lastStep), 1.0, power == 0.0);
    var weights = vec4f(
      byVelocity * power - byChange,
      byVelocity,
      back * (byChange + byPreviousVelocity * power),
      back * byPreviousVelocity,
    );
    var sum = widened(vec2f(), 0);
    for (var term = 0u; term < select(3u, 5u, hasPrevious); term++) {
      let weight = ahead * select(weights.x, 1.0, term == 0u);
      weights = select(weights.yzwx, weights, term == 0u);
      sum = plusProduct(sum, 1.0, read(inVector(POINT + max(term, 1u) - 1u, axis)), widened(vec2f(weight, 0.0), 0));
    }
    write(inVector(CANDIDATE, axis), sum);
  }
}
`);
}
