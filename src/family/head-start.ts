import { openGpu } from '#platform';
import { DeviceError } from '../errors.ts';
import { DOUBLE_DIGITS, type Settings } from '../solve/options.ts';
import { newPoint } from '../tracker/points.ts';
import type { FamilyModel } from './family-model.ts';
import { valuesNear } from './nearby.ts';
import type { RowBlock } from './row-block.ts';
import { RowJobs } from './row-jobs.ts';
import { RowKernels } from './row-kernels.ts';

/**
 * Has the device compile the kernels that these first rows are likely to need, while the host solves the general member.
 * It returns once the device is told. A failure of the device will show again with the rows.
 */
export async function compileAhead(
  model: FamilyModel,
  rows: RowBlock,
  settings: Settings,
  signal: AbortSignal,
): Promise<void> {
  const { problem, prepared, reader } = model;
  const isWanted = settings.device === 'gpu' && !settings.certify && settings.digits <= DOUBLE_DIGITS;
  const mayFollow =
    (prepared?.follows ?? 'solutions') === 'solutions' && problem.homogeneousGroups.length === 0;
  const family = isWanted && mayFollow ? model.family() : undefined;
  if (!family || family.equations.length < family.unknownCount) return;
  // A fault of the problem is found in its general member.
  model.generalSystem();
  const values = valuesNear(rows.all(), model.generalValues(), model);
  if (!values) return;
  const kernels = RowKernels.of(model.memberAt(family, values), model, settings);
  const jobs = new RowJobs(kernels, [newPoint(2 * family.unknownCount)], [[]]);
  const gpu = await openGpu(settings.adapter).catch((error) => {
    if (!(error instanceof DeviceError)) throw error;
  });
  if (gpu && jobs.fit(gpu.adapter))
    jobs.run(gpu, rows.roughValues(reader, problem.parameters.length), signal).catch(() => {});
}
