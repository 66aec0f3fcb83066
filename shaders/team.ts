import { complexArithmetic } from './complex.ts';
import { records } from './queue.ts';
import { Status, type StepRules } from './step.ts';
import { teamElimination } from './team-elimination.ts';
import { teamEvaluation } from './team-evaluation.ts';
import { teamNumbers } from './team-numbers.ts';
import { teamStep } from './team-step.ts';
import { wgsl } from './template.ts';
import { unroll } from './unroll.ts';

export interface TeamShape {
  readonly unknownCount: number;
  /** The lanes of a team, at least one for each unknown, and the teams of a workgroup. */
  readonly teamSize: number;
  readonly teamCount: number;
  /** Evaluation and elimination are in df64. */
  readonly isExtended: boolean;
  /** A path has more cells than `nearCells`. */
  readonly overflows: boolean;
}

/** The workgroup memory that WebGPU guarantees. It counts each variable in multiples of 16 bytes. */
const WORKGROUP_BYTES = 16_384;

/** The cells of a path that workgroup memory has room for, beside the board, the bids and the statuses. */
export function nearCells({ unknownCount, teamCount, isExtended }: Omit<TeamShape, 'overflows'>): number {
  const left = WORKGROUP_BYTES - 16 * teamCount * (unknownCount + 2) - 2 * 16 * Math.ceil(teamCount / 4);
  return Math.floor(left / 16 / teamCount) * (isExtended ? 1 : 2);
}

/** The size of `StoredStride`, in 32-bit words. */
export function teamStrideWords(unknownCount: number): number {
  return 6 + 8 * unknownCount;
}

/**
 * One round of tracking with a team of lanes to each path. Its buffers are those of shaders/queue.ts, with a team in place
 * of each lane, and the table. The text depends on the program only through its size.
 */
export function team(shape: TeamShape, rules: StepRules): string {
  return unroll(wgsl`
const N = ${shape.unknownCount}u;
const TEAM_SIZE = ${shape.teamSize}u;
const TEAM_COUNT = ${shape.teamCount}u;
const NEAR_CELLS = ${nearCells(shape)}u;
const RUNNING = ${Status.Running}u;
const ARRIVED = ${Status.Arrived}u;
const STALLED = ${Status.Stalled}u;
const SPENT = ${Status.Spent}u;

${records}

struct Survivors {
  count: atomic<u32>,
  firstWaiting: u32,
  paths: array<u32>,
}

struct Path {
  status: u32,
  iterations: u32,
  time: f32,
  checkpointTime: f32,
}

struct Stride {
  nextTime: f32,
  lastStep: f32,
  firstError: f32,
  noise: f32,
  rejections: u32,
}

struct Coordinate {
  candidate: vec2f,
  tangent: vec2f,
  previous: vec2f,
  previousTangent: vec2f,
}

struct StoredStride {
  scalars: Stride,
  coordinates: array<Coordinate, N>,
}

@group(0) @binding(2) var<storage> allRates: array<f32>;
@group(0) @binding(3) var<storage, read_write> paths: array<StoredPath>;
@group(0) @binding(4) var<storage, read_write> strides: array<StoredStride>;
@group(0) @binding(5) var<storage, read_write> lastSurvivors: Survivors;
@group(0) @binding(6) var<storage, read_write> survivors: Survivors;

// Where the lanes of a team show each other a vector or a row.
var<workgroup> board: array<array<vec4f, N + 2u>, TEAM_COUNT>;
var<workgroup> statuses: array<u32, TEAM_COUNT>;

var<private> team: u32;
var<private> member: u32;
var<private> pathNumber: u32;
var<private> path: Path;
var<private> stride: Stride;
var<private> point: vec2f;
var<private> checkpoint: vec2f;
var<private> own: Coordinate;

${complexArithmetic}
${teamNumbers(shape.unknownCount, shape.isExtended)}
${teamEvaluation(shape.overflows)}
${teamElimination}
${teamStep(rules)}

fn isRunning() -> bool {
  return path.status == RUNNING;
}

fn isAnyRunning() -> bool {
  if member == 0u {
    statuses[team] = path.status;
  }
  let all = workgroupUniformLoad(&statuses);
  var found = false;
  @unroll for (var k = 0u; k < TEAM_COUNT; k++) {
    found |= all[k] == RUNNING;
  }
  return found;
}

fn halfOf(pair: vec4f, j: u32) -> vec2f {
  return select(pair.xy, pair.zw, j % 2u == 1u);
}

fn fetch(record: u32) {
  let j = min(member, N - 1u);
  let stored = &paths[record];
  path = Path((*stored).status, (*stored).iterations, (*stored).time, (*stored).checkpointTime);
  point = halfOf((*stored).point[j / 2u], j);
  checkpoint = halfOf((*stored).checkpoint[j / 2u], j);
  stride = strides[pathNumber].scalars;
  own = strides[pathNumber].coordinates[j];
}

fn store() {
  let stored = &paths[pathNumber];
  if member < N {
    strides[pathNumber].coordinates[member] = own;
  }
  if member < PAIR_COUNT {
    let first = board[team][2u * member];
    let second = board[team][min(2u * member + 1u, N - 1u)];
    (*stored).point[member] = vec4f(first.xy, second.xy);
    (*stored).checkpoint[member] = vec4f(first.zw, second.zw);
  }
  if member == 0u {
    (*stored).status = path.status;
    (*stored).iterations = path.iterations;
    (*stored).time = path.time;
    (*stored).checkpointTime = path.checkpointTime;
    strides[pathNumber].scalars = stride;
    if isRunning() {
      survivors.paths[atomicAdd(&survivors.count, 1u)] = pathNumber;
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  round = settings;
  team = lane / TEAM_SIZE;
  member = lane % TEAM_SIZE;
  let slot = group.x * TEAM_COUNT + team;
  let survivorCount = atomicLoad(&lastSurvivors.count);
  let slotCount = min(round.laneRoom, survivorCount + round.pathCount - lastSurvivors.firstWaiting);
  if slot == 0u && member == 0u {
    survivors.firstWaiting = lastSurvivors.firstWaiting + slotCount - survivorCount;
  }
  path.status = SPENT;
  if slot < slotCount {
    let isNew = slot >= survivorCount;
    pathNumber = select(lastSurvivors.paths[slot], lastSurvivors.firstWaiting + slot - survivorCount, isNew);
    fetch(select(pathNumber, round.firstStart + pathNumber % round.pathsPerSystem, isNew && round.firstStart > 0u));
    loadInputs(slot);
    if isNew {
      begin();
    }
  }
  for (var done = 0u; done < settings.iterations; done++) {
    if !isAnyRunning() {
      break;
    }
    iterate();
  }
  // Two coordinates share a vector of the record, which only one lane may write, and only when all have read it.
  workgroupBarrier();
  post(vec4f(point, checkpoint));
  workgroupBarrier();
  storageBarrier();
  if slot < slotCount {
    store();
  }
}
`);
}
