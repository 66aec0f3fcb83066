import { records } from './queue.ts';
import { wgsl } from './template.ts';
import { unroll } from './unroll.ts';

/** The marks on the number of a packed path: some path of its system needs the host, and this one does. */
export const Mark = { OpenSystem: 2 ** 30, OpenPath: 2 ** 31 } as const;

/** What the kernels that follow the tracking share. */
export const ends = wgsl`
${records}

// An end is open if anything about it is in doubt. The host then takes over its path.
const OPEN = 0u;
const UNLISTED = 1u;
const LISTED = 2u;

struct End {
  blot: vec4f,    // a projection of the point to the plane, a radius about that, and the kind of end
  figures: vec4f, // the accuracy of each coordinate, the condition, and the residual
  point: array<vec4f, N>,
}
`;

const systems = wgsl`
${ends}

@group(0) @binding(4) var<storage> ends: array<End>;
@group(0) @binding(6) var<storage, read_write> isSystemOpen: array<atomic<u32>>;
`;

/** The ends that one lane of `sift` holds. Reading them takes longer than comparing them. */
export const SIFTED_TOGETHER = 8;

/** The test for jumps. A system is open if one of its ends is, or if two of them are not clearly apart. */
export const sift = unroll(wgsl`
${systems}

const GROUP = ${SIFTED_TOGETHER}u;

fn areApart(a: vec4f, b: vec4f) -> bool {
  let gap = abs(a.xy - b.xy);
  return max(gap.x, gap.y) > a.z + b.z;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  round = settings;
  let count = round.pathsPerSystem;
  let groupCount = (count + GROUP - 1u) / GROUP;
  let system = invocation.x / groupCount;
  if system >= round.pathCount / count {
    return;
  }
  let first = invocation.x % groupCount * GROUP;
  let ownCount = min(GROUP, count - first);
  var own: array<vec4f, GROUP>;
  var isPlain = true;
  // A group meets itself and the half of its system that follows it in a circle, so all have the same work.
  for (var ahead = 0u; ahead < min(count, ownCount + count / 2u); ahead++) {
    let next = first + ahead;
    let other = ends[system * count + select(next, next - count, next >= count)].blot;
    isPlain &= u32(other.w) != OPEN;
    @unroll for (var k = 0u; k < GROUP; k++) {
      isPlain &= areApart(own[k], other) | (k >= min(ahead, ownCount));
      own[k] = select(own[k], other, ahead == k);
    }
  }
  if !isPlain {
    atomicStore(&isSystemOpen[system], 1u);
  }
}
`);

/** Gathers what the host needs, in no order: the listed ends of plain systems, and all the paths of open ones. */
export const pack = wgsl`
${systems}

// An open path has its two times as figures, and its point and its checkpoint as the halves of each coordinate.
struct Parcel {
  head: vec4u, // the path's number with its marks, and the bits of three figures
  point: array<vec4f, N>,
}

struct Parcels {
  count: atomic<u32>,
  seen: u32, // the paths that were looked at
  all: array<Parcel>,
}

@group(0) @binding(3) var<storage> paths: array<StoredPath>;
@group(0) @binding(7) var<storage, read_write> parcels: Parcels;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  round = settings;
  let path = invocation.x;
  if path >= round.pathCount {
    return;
  }
  if path + 1u == round.pathCount {
    parcels.seen = round.pathCount;
  }
  let kind = u32(ends[path].blot.w);
  let systemMark = atomicLoad(&isSystemOpen[path / round.pathsPerSystem]) * ${Mark.OpenSystem}u;
  if kind != LISTED && systemMark == 0u {
    return;
  }
  let slot = atomicAdd(&parcels.count, 1u);
  if kind == OPEN {
    let times = vec3f(paths[path].time, paths[path].checkpointTime, 0.0);
    parcels.all[slot].head = vec4u(path | systemMark | ${Mark.OpenPath}u, bitcast<vec3u>(times));
    for (var j = 0u; j < N + round.zero; j++) {
      let point = paths[path].point[j / 2u];
      let checkpoint = paths[path].checkpoint[j / 2u];
      parcels.all[slot].point[j] = select(vec4f(point.xy, checkpoint.xy), vec4f(point.zw, checkpoint.zw), j % 2u == 1u);
    }
  } else {
    parcels.all[slot].head = vec4u(path | systemMark, bitcast<vec3u>(ends[path].figures.xyz));
    for (var j = 0u; j < N + round.zero; j++) {
      parcels.all[slot].point[j] = ends[path].point[j];
    }
  }
}
`;
