import { Status } from './step.ts';
import { float, wgsl } from './template.ts';
import { unroll } from './unroll.ts';
import { wideNewton } from './wide-newton.ts';

/**
 * Refines the end of each path that has arrived, until no correction is above `noise` times the coordinate or its
 * sensitivity. Such an end gets a sample, with its sensitivities. The other right side must be the sizes of the terms.
 */
export function polish(noise: number, mostIterations: number, arrivalError: number): string {
  return unroll(wgsl`
${wideNewton}

fn begin() {
  state.status = select(ENDED, RUNNING, stored(0u).x == ${Status.Arrived}u);
  loadCandidate(2u);
}

fn judge() {
  var isNear = !hasZeroPivot;
  var isSettled = true;
  for (var axis = 0u; axis < sizes.unknownCount; axis++) {
    let own = order(read(inVector(CANDIDATE, axis)));
    let moved = order(correction(axis));
    isNear &= moved <= max(own, -10.0) + ${float(Math.log2(arrivalError))};
    isSettled &= moved <= max(own, order(response(axis))) + ${float(Math.log2(noise))};
  }
  if isNear && isSettled {
    putSample(0.0, inMatrix(0u, sizes.unknownCount + 1u), sizes.unknownCount + 3u);
  }
  state.status = select(ENDED, RUNNING, isNear && !isSettled && state.iterations < ${mostIterations}u);
}
`);
}
