import { wgsl } from './template.ts';
import { unroll } from './unroll.ts';

/** The settings of a dispatch, and a path as buffers hold it. */
export const records = wgsl`
// In buffers, coordinates are kept two to a vector.
const PAIR_COUNT = (N + 1u) / 2u;
alias Pairs = array<vec4f, PAIR_COUNT>;

struct StoredPath {
  status: u32,
  iterations: u32,
  time: f32,
  checkpointTime: f32,
  point: Pairs,
  checkpoint: Pairs,
}

struct Round {
  pathCount: u32,
  laneRoom: u32,       // the most lanes that any round has
  iterations: u32,
  zero: u32,           // a value that the compiler cannot know
  earliest: f32,       // a path that has not arrived by this time is left to the endgame
  largest: f32,        // a coordinate beyond this could overflow in the evaluation
  pathsPerSystem: u32, // each run of so many paths shares its rates
  firstStart: u32,     // unless it is 0, the paths of every system begin as the records from this one on
}

override WORKGROUP_SIZE: u32;

@group(0) @binding(0) var<uniform> settings: Round;

// Before the first branch, llvmpipe reads once for all lanes. So each kernel begins by copying the settings to this.
var<private> round: Round;
`;

/**
 * One round of tracking. The first lanes carry on with the paths that survived the last round, and the others take
 * waiting ones. A round is short, since drivers cut long ones off, so all that a path needs is kept in buffers.
 * The counts are too, so that rounds can follow each other without the host.
 */
export function queue(n: number): string {
  const source = wgsl`
${records}

struct StoredStride {
  rejections: u32,
  figures: vec4f, // nextTime, lastStep, firstError and noise
  candidate: Pairs,
  tangent: Pairs,
  previous: Pairs,
  previousTangent: Pairs,
}

struct Survivors {
  count: atomic<u32>,
  firstWaiting: u32,
  paths: array<u32>,
}

@group(0) @binding(2) var<storage> allRates: array<f32>;
@group(0) @binding(3) var<storage, read_write> paths: array<StoredPath>;
@group(0) @binding(4) var<storage, read_write> strides: array<StoredStride>;
@group(0) @binding(5) var<storage, read_write> lastSurvivors: Survivors;
@group(0) @binding(6) var<storage, read_write> survivors: Survivors;

var<private> lane: u32;
var<private> pathNumber: u32;

// llvmpipe's compile time grows with the square of the storage accesses written out. So vectors move through their
// front, in loops that cannot be unrolled.
fn pushed(vector: Vector, pair: vec4f) -> Vector {
  var longer: Vector;
  @unroll for (var j = 2u; j < N; j++) {
    longer[j] = vector[j - 2u];
  }
  longer[1u % N] = pair.zw;
  longer[0] = pair.xy;
  return longer;
}

fn popped(vector: ptr<private, Vector>) -> vec4f {
  let pair = vec4f((*vector)[0], (*vector)[1u % N]);
  @unroll for (var j = 2u; j < N; j++) {
    (*vector)[j - 2u] = (*vector)[j];
  }
  return pair;
}

fn fetchPath(record: u32) {
  path.status = paths[record].status;
  path.iterations = paths[record].iterations;
  path.time = paths[record].time;
  path.checkpointTime = paths[record].checkpointTime;
  for (var left = PAIR_COUNT + round.zero; left > 0u; left--) {
    path.point = pushed(path.point, paths[record].point[left - 1u]);
    path.checkpoint = pushed(path.checkpoint, paths[record].checkpoint[left - 1u]);
  }
}

fn fetchStride() {
  stride.rejections = strides[pathNumber].rejections;
  let figures = strides[pathNumber].figures;
  stride.nextTime = figures.x;
  stride.lastStep = figures.y;
  stride.firstError = figures.z;
  stride.noise = figures.w;
  for (var left = PAIR_COUNT + round.zero; left > 0u; left--) {
    stride.candidate = pushed(stride.candidate, strides[pathNumber].candidate[left - 1u]);
    stride.tangent = pushed(stride.tangent, strides[pathNumber].tangent[left - 1u]);
    stride.previous = pushed(stride.previous, strides[pathNumber].previous[left - 1u]);
    stride.previousTangent = pushed(stride.previousTangent, strides[pathNumber].previousTangent[left - 1u]);
  }
}

fn storePath() {
  paths[pathNumber].status = path.status;
  paths[pathNumber].iterations = path.iterations;
  paths[pathNumber].time = path.time;
  paths[pathNumber].checkpointTime = path.checkpointTime;
  for (var j = 0u; j < PAIR_COUNT + round.zero; j++) {
    paths[pathNumber].point[j] = popped(&path.point);
    paths[pathNumber].checkpoint[j] = popped(&path.checkpoint);
  }
}

fn storeStride() {
  strides[pathNumber].rejections = stride.rejections;
  strides[pathNumber].figures = vec4f(stride.nextTime, stride.lastStep, stride.firstError, stride.noise);
  for (var j = 0u; j < PAIR_COUNT + round.zero; j++) {
    strides[pathNumber].candidate[j] = popped(&stride.candidate);
    strides[pathNumber].tangent[j] = popped(&stride.tangent);
    strides[pathNumber].previous[j] = popped(&stride.previous);
    strides[pathNumber].previousTangent[j] = popped(&stride.previousTangent);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  round = settings;
  loadShared();
  lane = invocation.x;
  let survivorCount = atomicLoad(&lastSurvivors.count);
  let firstWaiting = lastSurvivors.firstWaiting;
  let laneCount = min(round.laneRoom, survivorCount + round.pathCount - firstWaiting);
  if lane == 0u {
    survivors.firstWaiting = firstWaiting + laneCount - survivorCount;
  }
  if lane >= laneCount {
    return;
  }
  let isNew = lane >= survivorCount;
  pathNumber = select(lastSurvivors.paths[lane], firstWaiting + lane - survivorCount, isNew);
  let start = round.firstStart + pathNumber % round.pathsPerSystem;
  fetchPath(select(pathNumber, start, isNew && round.firstStart > 0u));
  loadOwn();
  if isNew {
    begin();
  } else {
    fetchStride();
  }
  for (var done = 0u; done < round.iterations && path.status == RUNNING; done++) {
    iterate();
  }
  storePath();
  if path.status == RUNNING {
    storeStride();
    survivors.paths[atomicAdd(&survivors.count, 1u)] = pathNumber;
  }
}
`;
  return unroll(source, { N: n });
}
