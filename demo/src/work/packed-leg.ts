import type { RecordedLeg, RecordedPath } from 'khovanskii';

export const PRECISIONS = ['f32', 'df64', 'f64', 'dd', 'mp'] as const;

/** A recorded leg with the steps of all its paths in one row. */
export interface PackedLeg extends Omit<RecordedLeg, 'paths'> {
  readonly ends: readonly RecordedPath['end'][];
  /** The steps of path k are those from `firstSteps[k]` up to `firstSteps[k + 1]`. There is at least one. */
  readonly firstSteps: Uint32Array;
  readonly t: Float64Array;
  readonly points: Float64Array;
  /** Indices into `PRECISIONS`. */
  readonly precisions: Uint8Array;
}

export function packLeg({ coordinates, stageCount, paths: all }: RecordedLeg): PackedLeg {
  const paths = all.filter(({ t }) => t.length > 0);
  const firstSteps = new Uint32Array(paths.length + 1);
  for (const [index, { t }] of paths.entries()) firstSteps[index + 1] = firstSteps[index] + t.length;
  const steps = firstSteps[paths.length];
  const width = 2 * coordinates.length;
  const [t, points, precisions] = [
    new Float64Array(steps),
    new Float64Array(width * steps),
    new Uint8Array(steps),
  ];
  for (const [index, path] of paths.entries()) {
    t.set(path.t, firstSteps[index]);
    points.set(path.points, width * firstSteps[index]);
    precisions.set(
      path.precisions.map((precision) => PRECISIONS.indexOf(precision)),
      firstSteps[index],
    );
  }
  return { coordinates, stageCount, ends: paths.map(({ end }) => end), firstSteps, t, points, precisions };
}
