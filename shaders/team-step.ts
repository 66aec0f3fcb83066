import { type StepRules, stepRules } from './step-rules.ts';
import { float, wgsl } from './template.ts';

/** The steps of shaders/step.ts, for a team. Each lane has its share of every vector, and all have the same scalars. */
export function teamStep(rules: StepRules): string {
  return wgsl`
${stepRules(rules)}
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
  var tangent: Share;
  @unroll for (var k = 0u; k < SHARE; k++) {
    if isRunning() & (own(k) < N) {
      let solution = board[team][own(k)];
      strideParts[k].candidate += solution.xy;
      tangent[k] = solution.zw;
      let moved = size(solution.xy);
      post(k, vec4f(moved / weights[k], size(strideParts[k].candidate), size(solution.zw) / weights[k], moved + 1e-8 * size(solution.zw)));
    }
  }
  workgroupBarrier();
  var verdict = UNDECIDED;
  if isRunning() {
    var measures = Measures();
    for (var j = 0u; j < N + round.zero; j++) {
      let note = board[team][j];
      measures.error = max(measures.error, note.x);
      measures.largest = max(measures.largest, note.y);
      measures.speed = max(measures.speed, note.z);
      measures.total += note.w;
    }
    verdict = judge(measures);
    if verdict == ACCEPTED {
      accept(tangent);
    }
  }
  predict(verdict != UNDECIDED);
}

fn accept(tangent: Share) {
  @unroll for (var k = 0u; k < SHARE; k++) {
    let last = strideParts[k];
    strideParts[k] = StridePart(last.candidate, tangent[k], point[k], last.tangent);
    point[k] = last.candidate;
  }
  if isBeforeEndgame() {
    checkpoint = point;
  }
}

fn predict(isWanted: bool) {
  let length = path.time - stride.nextTime;
  let perLastStep = reciprocalOfLastStep();
  let ratio = length * perLastStep;
  var curves: array<Curve, SHARE>;
  workgroupBarrier();
  @unroll for (var k = 0u; k < SHARE; k++) {
    let part = strideParts[k];
    curves[k] = curveOf((part.previous - point[k]) * perLastStep, part.tangent, part.previousTangent, ratio);
    post(k, vec4f(fitOf(curves[k], length, point[k]), 0.0));
  }
  workgroupBarrier();
  if isWanted {
    var fit = vec3f();
    for (var j = 0u; j < N + round.zero; j++) {
      fit += board[team][j].xyz;
    }
    @unroll for (var k = 0u; k < SHARE; k++) {
      strideParts[k].candidate = predicted(point[k], strideParts[k].tangent, curves[k], shareOf(fit), length, ratio);
    }
  }
}
`;
}
