import { wgsl } from './template.ts';

/** The lanes of a team, and so its unknowns, must have numbers of 7 bits. It is also the most that WebGPU guarantees. */
export const LARGEST_TEAM = 128;

/**
 * Gauss-Jordan elimination with scaled partial pivoting. Each of the first N lanes has a row in its registers, and only
 * the pivot's row passes through the board. Rows move left by one entry with each step, so that no index varies.
 * Their solution is as accurate as that of Gaussian elimination (Peters and Wilkinson, 1975), and needs no second pass.
 */
export const teamElimination = wgsl`
// The step, the leading bits of a size and the lane. So the greatest bid of the latest step names the pivot's row.
var<workgroup> bestBids: array<atomic<u32>, TEAM_COUNT>;

fn bid(step: u32, weight: f32) -> u32 {
  return (step << 25u) | ((bitcast<u32>(weight) >> 6u) & 0x1ffff80u) | member;
}

// Takes the weights from the board, and leaves there each unknown's Newton correction and tangent.
fn eliminate() {
  let hasRow = isRunning() && member < N;
  var row: array<Pack, ROW_PACKS + 1u>;
  var scale = 0.0;
  if hasRow {
    @unroll for (var j = 0u; j < ROW_PACKS; j++) {
      row[j] = packOf(member, j);
    }
    var total = 1e-30;
    for (var j = 0u; j < N + round.zero; j++) {
      total += size(entry(member, j).xy) * board[team][j].x;
    }
    scale = 1.0 / total;
  }
  var unknown = N;
  for (var step = 0u; step < N + settings.zero; step++) {
    if hasRow && unknown == N {
      atomicMax(&bestBids[team], bid(step, size(row[0].xy) * scale));
    }
    workgroupBarrier();
    let isPivot = hasRow && (atomicLoad(&bestBids[team]) & 0x7fu) == member;
    let packCount = (N + 1u - step) / PACK_SIZE + 1u;
    if isPivot {
      unknown = step;
      @unroll for (var j = 0u; j < ROW_PACKS; j++) {
        if j < packCount {
          board[team][j] = row[j];
        }
      }
    }
    workgroupBarrier();
    if hasRow {
      // The pivot's own row is only divided by the pivot.
      let inverse = invert(leading(board[team][0]));
      let factor = select(-multiply(leading(row[0]), inverse), inverse, isPivot);
      @unroll for (var j = 0u; j < ROW_PACKS; j++) {
        if j < packCount {
          row[j] = plusMultiple(select(row[j], Pack(), isPivot), factor, board[team][j]);
        }
      }
      @unroll for (var j = 0u; j < ROW_PACKS; j++) {
        row[j] = shifted(row[j], row[j + 1u]);
      }
    }
  }
  workgroupBarrier();
  if hasRow {
    board[team][unknown] = -vec4f(row[0].xy, shifted(row[0], row[1]).xy);
    atomicStore(&bestBids[team], 0u);
  }
  workgroupBarrier();
}
`;
