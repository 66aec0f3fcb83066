import { range } from '../../../host/vector.ts';
import type { StepRules } from '../../../shaders/step-rules.ts';
import { roomForCells, type TeamShape, team, teamStrideWords } from '../../../shaders/team.ts';
import { LAYOUT_FIELDS, LAYOUT_WORDS } from '../../../shaders/team-evaluation.ts';
import { operandCount, type Program, SLOT_SIZE } from '../../program/program.ts';
import { type Table, tableOf } from '../../program/table.ts';
import type { BuiltKernel, GpuRung, Kernel } from './gpu.ts';

/** llvmpipe silently leaves a loop after 65,535 turns of all loops together. */
export const MOST_TURNS = 64_000;
/** A row of so many unknowns fits a lane's registers in f32. The others keep an iteration within `MOST_TURNS`. */
const MOST = { unknowns: 96, size: 250_000, depth: 8_000 };
/** A whole number of waves on all hardware, and the most that WebGPU guarantees. */
const WORKGROUP_SIZES = [64, 128];
/** The lanes that llvmpipe runs at once. */
const SMALLEST_TEAM = 8;
/** The entries of the matrix that one lane of a software adapter may have. More take too long to compile. */
const MOST_ENTRIES: Readonly<Record<GpuRung, number>> = { f32: 220, df64: 50 };
/** A team's operands pass through memory. Lest a watchdog cut its first round off, that is planned for more work. */
const CAUTION = 10;

export function fitsTeam({ unknownCount, sharedCount, rateCount, ops, a, b }: Program): boolean {
  const depths = new Int32Array(ops.length);
  for (const [node, op] of ops.entries())
    if (operandCount(op) > 0)
      depths[node] = 1 + Math.max(depths[a[node]], operandCount(op) > 1 ? depths[b[node]] : 0);
  return (
    unknownCount <= MOST.unknowns &&
    ops.length + sharedCount + 4 * rateCount <= MOST.size &&
    depths.every((depth) => depth <= MOST.depth)
  );
}

/**
 * On hardware, a lane to each row: the smallest teams whose cells fit workgroup memory, or else one team to a workgroup.
 * Software pays for every lane's read of the pivot's row, so there one team has as few lanes as will compile.
 */
function teamsFor(program: Program, rung: GpuRung, software: boolean): { shape: TeamShape; table: Table } {
  const { unknownCount: n, rateCount } = program;
  const share = software ? Math.max(1, Math.floor(MOST_ENTRIES[rung] / (n + 2))) : 1;
  const fewest = Math.max(SMALLEST_TEAM, Math.ceil(n / share));
  const workgroupSize = software
    ? SMALLEST_TEAM * Math.ceil(fewest / SMALLEST_TEAM)
    : WORKGROUP_SIZES[Number(n > WORKGROUP_SIZES[0])];
  for (let teamCount = 2 ** Math.floor(Math.log2(workgroupSize / fewest)); ; teamCount /= 2) {
    const shape = {
      unknownCount: n,
      teamSize: workgroupSize / teamCount,
      teamCount,
      isExtended: rung === 'df64',
    };
    const room = roomForCells(shape);
    if (teamCount > 1 && n ** 2 + rateCount > room) continue;
    const table = tableOf(program, shape.teamSize);
    const overflows = table.layout.coefficients > room;
    // Rounded up, so that programs of about one size share a shader.
    const nearCells = Math.min(room, 2 ** Math.ceil(Math.log2(table.layout.coefficients)));
    if (teamCount === 1 || !overflows) return { shape: { ...shape, nearCells, overflows }, table };
  }
}

export function teamKernel(
  program: Program,
  rung: GpuRung,
  software: boolean,
  rules: StepRules,
  { pathWords, work }: Pick<Kernel, 'pathWords' | 'work'>,
): BuiltKernel {
  const { unknownCount: n, sharedCount, rateCount } = program;
  const {
    shape,
    table: { layout, terms },
  } = teamsFor(program, rung, software);
  const table = new Uint32Array(LAYOUT_WORDS + terms.length);
  table.set(LAYOUT_FIELDS.map((field) => layout[field]));
  table.set(terms, LAYOUT_WORDS);
  // Those of one iteration, and those that clear memory and read the rates before the first.
  const turns =
    layout.levelCount +
    n * (4 + n / shape.teamSize) +
    (2 * rateCount + shape.nearCells) / shape.teamSize +
    40;
  const cellWords = shape.isExtended ? 4 : 2;
  const cellOf = (re = 0, im = 0): number[] =>
    [re, im, re - Math.fround(re), im - Math.fround(im)].slice(0, cellWords);
  return {
    kernel: {
      source: team(shape, rules),
      pathWords,
      strideWords: teamStrideWords(n),
      work: software ? work : CAUTION * work,
      mostIterations: Math.floor(MOST_TURNS / turns),
      table,
      laneWords: cellWords * Math.max(0, layout.coefficients - shape.nearCells),
      workgroup: { size: shape.teamSize * shape.teamCount, paths: shape.teamCount },
    },
    // One more, since a buffer cannot be empty.
    coefficientsOf: (data) =>
      Float32Array.from(
        range(sharedCount + 1).flatMap((slot) => cellOf(data[SLOT_SIZE * slot], data[SLOT_SIZE * slot + 1])),
      ),
  };
}
