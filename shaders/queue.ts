import { range } from '../host/vector.ts';
import { wgsl } from './template.ts';

/** The fields of each record, by the names of its private copy, its buffer and its type there. */
const RECORDS = [
  {
    own: 'path',
    all: 'paths',
    type: 'StoredPath',
    counts: ['status', 'iterations'],
    reals: ['time', 'checkpointTime'],
    vectors: ['point', 'checkpoint'],
  },
  {
    own: 'stride',
    all: 'strides',
    type: 'StoredStride',
    counts: ['rejections'],
    reals: ['nextTime', 'lastStep', 'firstError', 'noise'],
    vectors: ['candidate', 'tangent', 'previous', 'previousTangent'],
  },
];

function eachField(
  kind: 'counts' | 'reals' | 'vectors',
  body: (own: string, stored: string) => string,
): string {
  return RECORDS.flatMap((record) =>
    record[kind].map((field) => body(`${record.own}.${field}`, `${record.all}[pathNumber].${field}`)),
  ).join('\n');
}

function eachScalar(body: (own: string, stored: string) => string): string {
  return `${eachField('counts', body)}\n${eachField('reals', body)}`;
}

function declared({ type, counts, reals, vectors }: (typeof RECORDS)[number]): string {
  const fields = (names: string[], kind: string): string =>
    names.map((name) => `${name}: ${kind},`).join(' ');
  return `struct ${type} { ${fields(counts, 'u32')} ${fields(reals, 'f32')} ${fields(vectors, 'Pairs')} }`;
}

/**
 * One round of tracking. The first lanes carry on with the paths that survived the last round, and the others take
 * waiting ones. A round is short, since drivers cut long ones off, so all that a path needs is kept in buffers.
 * The counts are too, so that rounds can follow each other without the host.
 */
export function queue(n: number): string {
  const coordinates = (from: number, below: number): string[] =>
    range(below - from).map((j) => `vector[${from + j}]`);
  const vectorOf = (entries: string[]): string => `Vector(${entries.slice(0, n).join(', ')})`;
  return wgsl`
// In buffers, coordinates are kept two to a vector.
const PAIR_COUNT = (N + 1u) / 2u;
alias Pairs = array<vec4f, PAIR_COUNT>;
${RECORDS.map(declared).join('\n')}

struct Round {
  pathCount: u32,
  laneRoom: u32, // the most lanes that any round has
  iterations: u32,
  zero: u32,     // a value that the compiler cannot know
  earliest: f32, // a path that has not arrived by this time is left to the endgame
  largest: f32,  // a coordinate beyond this could overflow in the evaluation
  pathsPerSystem: u32, // each run of so many paths shares its rates
}

struct Survivors {
  count: atomic<u32>,
  firstWaiting: u32,
  paths: array<u32>,
}

override WORKGROUP_SIZE: u32;

@group(0) @binding(0) var<uniform> settings: Round;
@group(0) @binding(2) var<storage> allRates: array<f32>;
@group(0) @binding(3) var<storage, read_write> paths: array<StoredPath>;
@group(0) @binding(4) var<storage, read_write> strides: array<StoredStride>;
@group(0) @binding(5) var<storage, read_write> lastSurvivors: Survivors;
@group(0) @binding(6) var<storage, read_write> survivors: Survivors;

var<private> round: Round;
var<private> lane: u32;
var<private> pathNumber: u32;

// llvmpipe's compile time grows with the square of the storage accesses written out, and it is slow on varying indices
// into private arrays. So vectors move through their front, in a loop that cannot be unrolled.
fn pushed(vector: Vector, pair: vec4f) -> Vector {
  return ${vectorOf(['pair.xy', 'pair.zw', ...coordinates(0, n)])};
}

fn popped(vector: Vector) -> Vector {
  return ${vectorOf([...coordinates(Math.min(2, n), n), 'vec2f()', 'vec2f()'])};
}

fn fetch() {
  ${eachScalar((own, stored) => `${own} = ${stored};`)}
  for (var left = PAIR_COUNT + round.zero; left > 0u; left--) {
    ${eachField('vectors', (own, stored) => `${own} = pushed(${own}, ${stored}[left - 1u]);`)}
  }
}

fn store() {
  ${eachScalar((own, stored) => `${stored} = ${own};`)}
  for (var j = 0u; j < PAIR_COUNT + round.zero; j++) {
    ${eachField('vectors', (own, stored) => `${stored}[j] = vec4f(${own}[0], ${own}[1u % N]); ${own} = popped(${own});`)}
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  // Before the first branch, llvmpipe reads once for all lanes.
  round = settings;
  loadShared();
  lane = invocation.x;
  let survivorCount = atomicLoad(&lastSurvivors.count);
  let laneCount = min(round.laneRoom, survivorCount + round.pathCount - lastSurvivors.firstWaiting);
  if lane == 0u {
    survivors.firstWaiting = lastSurvivors.firstWaiting + laneCount - survivorCount;
  }
  if lane >= laneCount {
    return;
  }
  let isNew = lane >= survivorCount;
  pathNumber = select(lastSurvivors.paths[lane], lastSurvivors.firstWaiting + lane - survivorCount, isNew);
  fetch();
  loadOwn();
  if isNew {
    begin();
  }
  for (var done = 0u; done < round.iterations && path.status == RUNNING; done++) {
    iterate();
  }
  store();
  if path.status == RUNNING {
    survivors.paths[atomicAdd(&survivors.count, 1u)] = pathNumber;
  }
}
`;
}
