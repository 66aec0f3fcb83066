import { complexArithmetic } from './complex.ts';
import { records } from './queue.ts';
import { Status } from './step.ts';
import type { StepRules } from './step-rules.ts';
import { teamElimination } from './team-elimination.ts';
import { teamEvaluation } from './team-evaluation.ts';
import { teamNumbers } from './team-numbers.ts';
import { teamStep } from './team-step.ts';
import { wgsl } from './template.ts';
import { unroll } from './unroll.ts';

export interface TeamShape {
  readonly unknownCount: number;
  /** The lanes of a team, and the teams of a workgroup. */
  readonly teamSize: number;
  readonly teamCount: number;
  /** Evaluation and elimination are in df64. */
  readonly isExtended: boolean;
  /** The cells of a path that are in workgroup memory, and whether it has more. */
  readonly nearCells: number;
  readonly overflows: boolean;
}

/** The workgroup memory that WebGPU guarantees. It counts each variable in multiples of 16 bytes. */
const WORKGROUP_BYTES = 16_384;

/** The cells of a path that workgroup memory has room for, beside the board, the bids and the statuses. */
export function roomForCells({
  unknownCount,
  teamCount,
  isExtended,
}: Omit<TeamShape, 'nearCells' | 'overflows'>): number {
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
// The rows of the matrix, and the coordinates of each vector, that one lane has.
const SHARE = ${Math.ceil(shape.unknownCount / shape.teamSize)}u;
const TEAM_COUNT = ${shape.teamCount}u;
const NEAR_CELLS = ${shape.nearCells}u;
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

alias Share = array<vec2f, SHARE>;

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

struct StridePart {
  candidate: vec2f,
  tangent: vec2f,
  previous: vec2f,
  previousTangent: vec2f,
}

struct StoredStride {
  scalars: Stride,
  parts: array<StridePart, N>,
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
var<private> point: Share;
var<private> checkpoint: Share;
var<private> strideParts: array<StridePart, SHARE>;

${complexArithmetic}
${teamNumbers(shape.unknownCount, shape.isExtended)}
${teamEvaluation(shape.overflows)}
${teamElimination}
${teamStep(rules)}

// The number of one of a lane's rows and coordinates. From N on, it has none.
fn own(k: u32) -> u32 {
  return k * TEAM_SIZE + member;
}

fn post(k: u32, note: vec4f) {
  if own(k) < N {
    board[team][own(k)] = note;
  }
}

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

fn fetch(record: u32) {
  let stored = &paths[record];
  path = Path((*stored).status, (*stored).iterations, (*stored).time, (*stored).checkpointTime);
  stride = strides[pathNumber].scalars;
  @unroll for (var k = 0u; k < SHARE; k++) {
    let j = min(own(k), N - 1u);
    let pairs = array((*stored).point[j / 2u], (*stored).checkpoint[j / 2u]);
    point[k] = select(pairs[0].xy, pairs[0].zw, j % 2u == 1u);
    checkpoint[k] = select(pairs[1].xy, pairs[1].zw, j % 2u == 1u);
    strideParts[k] = strides[pathNumber].parts[j];
  }
}

// The board has the point and the checkpoint.
fn store() {
  let stored = &paths[pathNumber];
  @unroll for (var k = 0u; k < SHARE; k++) {
    if own(k) < N {
      strides[pathNumber].parts[own(k)] = strideParts[k];
    }
  }
  for (var pair = member; pair < PAIR_COUNT; pair += TEAM_SIZE) {
    let first = board[team][2u * pair];
    let second = board[team][min(2u * pair + 1u, N - 1u)];
    (*stored).point[pair] = vec4f(first.xy, second.xy);
    (*stored).checkpoint[pair] = vec4f(first.zw, second.zw);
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
  @unroll for (var k = 0u; k < SHARE; k++) {
    post(k, vec4f(point[k], checkpoint[k]));
  }
  workgroupBarrier();
  storageBarrier();
  if slot < slotCount {
    store();
  }
}
`);
}
