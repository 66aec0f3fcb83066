import { range } from '../../../host/vector.ts';
import type { StepRules } from '../../../shaders/step.ts';
import { nearCells, type TeamShape, team, teamStrideWords } from '../../../shaders/team.ts';
import { LARGEST_TEAM } from '../../../shaders/team-elimination.ts';
import { LAYOUT_FIELDS, LAYOUT_WORDS, MOST_CELLS } from '../../../shaders/team-evaluation.ts';
import { type Program, SLOT_SIZE } from '../../program/program.ts';
import { type Table, tableOf } from '../../program/table.ts';
import type { BuiltKernel, GpuRung, Kernel } from './gpu.ts';

/** llvmpipe silently leaves a loop after 65,535 turns of all loops together. */
export const MOST_TURNS = 64_000;
/** A row of so many still fits a lane's registers in f32. */
const MOST_UNKNOWNS = 96;
/** A whole number of waves on all hardware. */
const WORKGROUP_SIZE = 64;
const SMALLEST_TEAM = 8;
/** A team's operands pass through memory, which takes about so many times as long. */
const SLOWNESS = 10;

/** How the teams for a program are made up, and what they read. */
export interface Teams {
  readonly shape: TeamShape;
  readonly table: Table;
  /** A bound from above on the turns of all loops in one iteration. */
  readonly turns: number;
}

/** The smallest teams whose cells fit workgroup memory, since those idle least, or else one team to a workgroup. */
export function teamsFor(program: Program, rung: GpuRung): Teams | undefined {
  const { unknownCount, rateCount, sharedCount } = program;
  if (unknownCount > MOST_UNKNOWNS) return undefined;
  const workgroupSize = unknownCount <= WORKGROUP_SIZE ? WORKGROUP_SIZE : LARGEST_TEAM;
  for (let teamSize = Math.max(SMALLEST_TEAM, 2 ** Math.ceil(Math.log2(unknownCount))); ; teamSize *= 2) {
    const shape = {
      unknownCount,
      teamSize,
      teamCount: workgroupSize / teamSize,
      isExtended: rung === 'df64',
    };
    const room = nearCells(shape);
    if (shape.teamCount > 1 && unknownCount ** 2 + rateCount > room) continue;
    const table = tableOf(program, teamSize);
    const { levelCount, coefficients: ownCells } = table.layout;
    if (shape.teamCount > 1 && ownCells > room) continue;
    const turns = levelCount + 3 * unknownCount + (2 * rateCount + room) / teamSize + 20;
    if (ownCells + sharedCount > MOST_CELLS || turns > MOST_TURNS) return undefined;
    return { shape: { ...shape, overflows: ownCells > room }, table, turns };
  }
}

export function teamKernel(
  { unknownCount, sharedCount }: Program,
  { shape, table: { layout, terms }, turns }: Teams,
  rules: StepRules,
  { pathWords, work }: Pick<Kernel, 'pathWords' | 'work'>,
): BuiltKernel {
  const table = new Uint32Array(LAYOUT_WORDS + terms.length);
  table.set(LAYOUT_FIELDS.map((field) => layout[field]));
  table.set(terms, LAYOUT_WORDS);
  const cellWords = shape.isExtended ? 4 : 2;
  const cellOf = (re = 0, im = 0): number[] =>
    [re, im, re - Math.fround(re), im - Math.fround(im)].slice(0, cellWords);
  return {
    kernel: {
      source: team(shape, rules),
      pathWords,
      strideWords: teamStrideWords(unknownCount),
      work: SLOWNESS * work,
      mostIterations: Math.floor(MOST_TURNS / turns),
      table,
      laneWords: cellWords * Math.max(0, layout.coefficients - nearCells(shape)),
      workgroup: { size: shape.teamSize * shape.teamCount, paths: shape.teamCount },
    },
    // One more, since a buffer cannot be empty.
    coefficientsOf: (data) =>
      Float32Array.from(
        range(sharedCount + 1).flatMap((slot) => cellOf(data[SLOT_SIZE * slot], data[SLOT_SIZE * slot + 1])),
      ),
  };
}
