import { Status } from './step.ts';
import { wgsl } from './template.ts';

/** It is added to the status of a path for each stage that begins without it. */
export const LEFT_BEHIND = 4;

/** These kernels serve every size, so they take a `StoredPath` of shaders/queue.ts as plain words. */
const stored = wgsl`
struct Sizes {
  pathCount: u32,
  unknownCount: u32,
  pathWords: u32,
  rateCount: u32,
  largest: f32, // a coordinate beyond this could overflow in the evaluation
}

override WORKGROUP_SIZE: u32;

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read_write> paths: array<vec4u>;

fn begin(path: u32, status: u32, iterations: u32, time: f32) {
  paths[path * sizes.pathWords / 4u] = vec4u(status, iterations, bitcast<vec2u>(vec2f(time)));
}

// Two coordinates of the point, and of the checkpoint with it.
fn put(path: u32, pair: u32, parts: vec4u) {
  let at = path * sizes.pathWords / 4u + 1u + pair;
  paths[at] = parts;
  paths[at + pairCount()] = parts;
}

fn pairCount() -> u32 {
  return (sizes.unknownCount + 1u) / 2u;
}
`;

/** Gives each path its start point and its rates. The buffers are `Starts` of src/tracker/starts.ts, whose twin this is. */
export const start = wgsl`
${stored}

struct Place {
  coset: u32,
  index: u32,
  row: u32,
}

@group(0) @binding(2) var<storage, read_write> rates: array<f32>;
@group(0) @binding(3) var<storage> places: array<Place>;
// A whole turn is 2^32 here, so that sums of turns wrap round exactly.
@group(0) @binding(4) var<storage> cosets: array<u32>;
@group(0) @binding(5) var<storage> rows: array<f32>;

fn coordinate(place: Place, axis: u32) -> vec2f {
  let n = sizes.unknownCount;
  var turn = 0u;
  var generator = place.coset + 2u + 2u * n;
  for (var rest = place.index; rest > 0u; generator += 1u + n) {
    turn += rest % cosets[generator] * cosets[generator + 1u + axis];
    rest /= cosets[generator];
  }
  // WGSL bounds the error of a sine only between -pi and pi.
  let angle = f32(bitcast<i32>(turn)) * ${(2 * Math.PI) / 2 ** 32};
  let at = place.coset + 2u + 2u * axis;
  let point = bitcast<vec2f>(vec2u(cosets[at], cosets[at + 1u]));
  return select(point * cos(angle) + vec2f(-point.y, point.x) * sin(angle), point, turn == 0u);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  let path = invocation.x;
  if path >= sizes.pathCount {
    return;
  }
  let place = places[path];
  var largest = 0.0;
  for (var pair = 0u; pair < pairCount(); pair++) {
    let parts = vec4f(coordinate(place, 2u * pair), coordinate(place, min(2u * pair + 1u, sizes.unknownCount - 1u)));
    let moduli = abs(parts.xz) + abs(parts.yw);
    largest = max(largest, max(moduli.x, moduli.y));
    put(path, pair, bitcast<vec4u>(parts));
  }
  for (var k = 0u; k < sizes.rateCount; k++) {
    rates[path * sizes.rateCount + k] = rows[place.row * sizes.rateCount + k];
  }
  let time = bitcast<f32>(cosets[place.coset]);
  let isInRange = time > 0.0 && time < 1e12 && largest <= sizes.largest;
  begin(path, select(${Status.Spent}u, ${Status.Running}u, isInRange), 0u, time);
}
`;

/** Sets the paths that have arrived at the start of the next stage. */
export const nextStage = wgsl`
${stored}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  let path = invocation.x;
  if path >= sizes.pathCount {
    return;
  }
  let first = path * sizes.pathWords / 4u;
  let head = paths[first];
  if head.x != ${Status.Arrived}u {
    paths[first].x = head.x + ${LEFT_BEHIND}u;
    return;
  }
  for (var pair = 0u; pair < pairCount(); pair++) {
    put(path, pair, paths[first + 1u + pair]);
  }
  begin(path, ${Status.Running}u, head.y, 1.0);
}
`;
