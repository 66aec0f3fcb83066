import { df64Arithmetic } from './df64.ts';
import { Status } from './step.ts';
import { unrolled, wgsl } from './template.ts';

const REFINEMENT_STEPS = 3;

/**
 * In place of shaders/step.ts: Newton's method at the end of a path, with the point and the residual in df64. It leaves
 * the low parts in `checkpoint`, the size of the last correction in `time` and the condition in `checkpointTime`.
 */
export function refine(n: number): string {
  const eachCoordinate = (body: (j: number) => string): string => unrolled(0, n, body);
  return wgsl`
${df64Arithmetic}
fn opaqueZero() -> u32 { return round.zero; }

fn begin() {
  ${eachCoordinate((j) => `path.checkpoint[${j}] = vec2f();`)}
}

fn iterate() {
  var largest = 1e-20;
  ${eachCoordinate((j) => `largest = max(largest, size(path.point[${j}]));`)}
  var weights: Weights;
  ${eachCoordinate((j) => `weights[${j}] = size(path.point[${j}]) + 1e-3 * largest;`)}
  // In place of the tangent this has the response to changes of the size of each equation's terms.
  let newton = linearise(path.point, 0.0, weights);
  var error = 0.0;
  var response = 0.0;
  ${eachCoordinate(
    (j) => wgsl`{
    let sum = exactSum(path.point[${j}], newton.correction[${j}]);
    let moved = exactSum(sum.xy, rounded(sum.zw + path.checkpoint[${j}]));
    path.point[${j}] = moved.xy;
    path.checkpoint[${j}] = moved.zw;
    error += size(newton.correction[${j}]);
    // A pivot that is exactly zero leaves its unknown as it is, which would pass for convergence.
    let own = size(newton.tangent[${j}]);
    response = max(response, select(own, 1e9 * largest, own < 1e-7 * weights[${j}]));
  }`,
  )}
  path.time = error / largest;
  path.checkpointTime = response / largest;
  path.iterations++;
  path.status = select(RUNNING, ${Status.Arrived}u, path.iterations == ${REFINEMENT_STEPS}u);
}
`;
}
