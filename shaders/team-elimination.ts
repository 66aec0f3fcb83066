import { wgsl } from './template.ts';

/**
 * Gauss-Jordan elimination with scaled partial pivoting. Each lane has its rows in registers, and only the pivot's row
 * passes through the board. Rows move left by one entry with each step, so that no index varies. The solution is as
 * accurate as that of Gaussian elimination (Peters and Wilkinson, 1975), and needs no second pass.
 */
export const teamElimination = wgsl`
struct Row {
  packs: array<Pack, ROW_PACKS + 1u>,
  scale: f32,
  unknown: u32,   // the step at which it was the pivot's, or N
  inverse: Number, // of that pivot
}

// The step, the leading bits of a size and a row, of 7 bits. So the greatest bid of the latest step names the pivot's row.
var<workgroup> bestBids: array<atomic<u32>, TEAM_COUNT>;

fn bid(step: u32, weight: f32, row: u32) -> u32 {
  return (step << 25u) | ((bitcast<u32>(weight) >> 6u) & 0x1ffff80u) | row;
}

// The board has the weights of the unknowns.
fn rowOf(number: u32) -> Row {
  var row: Row;
  @unroll for (var j = 0u; j < ROW_PACKS + 1u; j++) {
    row.packs[j] = packOf(number, j);
  }
  var total = 1e-30;
  for (var j = 0u; j < N + round.zero; j++) {
    total += size(entry(number, j).xy) * board[team][j].x;
  }
  row.scale = 1.0 / total;
  row.unknown = N;
  return row;
}

// Packs that have run empty are left out, in fours, so that their reads can be under way together.
fn isInUse(pack: u32, step: u32) -> bool {
  return PACK_SIZE * (pack - pack % 4u) <= N - step;
}

// Leaves each unknown's Newton correction and tangent on the board.
fn eliminate() {
  var rows: array<Row, SHARE>;
  if isRunning() {
    var k = 0u;
    loop {
      @unroll for (var later = 1u; later < SHARE; later++) {
        rows[later - 1u] = rows[later];
      }
      rows[SHARE - 1u] = rowOf(min(own(k), N - 1u));
      k++;
      continuing { break if k == SHARE + (SHARE - 1u) * round.zero; }
    }
  }
  for (var step = 0u; step < N + settings.zero; step++) {
    var best = 0u;
    @unroll for (var k = 0u; k < SHARE; k++) {
      let mayBid = (own(k) < N) & (rows[k].unknown == N);
      best = max(best, select(0u, bid(step, size(rows[k].packs[0].xy) * rows[k].scale, own(k)), mayBid));
    }
    if isRunning() {
      atomicMax(&bestBids[team], best);
    }
    workgroupBarrier();

    let winner = atomicLoad(&bestBids[team]) & 0x7fu;
    if isRunning() & (winner % TEAM_SIZE == member) {
      var packs = rows[0].packs;
      @unroll for (var k = 1u; k < SHARE; k++) {
        if winner == own(k) {
          packs = rows[k].packs;
        }
      }
      board[team][0] = packs[0];
      @unroll for (var j = 0u; j < ROW_PACKS; j++) {
        if isInUse(j, step) {
          board[team][j + 1u] = shifted(packs[j], packs[j + 1u]);
        }
      }
    }
    workgroupBarrier();

    let inverse = invert(leading(board[team][0]));
    var factors: array<Number, SHARE>;
    @unroll for (var k = 0u; k < SHARE; k++) {
      let isPivot = winner == own(k);
      factors[k] = select(-multiply(leading(rows[k].packs[0]), inverse), Number(), isPivot);
      rows[k].unknown = select(rows[k].unknown, step, isPivot);
      rows[k].inverse = select(rows[k].inverse, inverse, isPivot);
    }
    @unroll for (var j = 0u; j < ROW_PACKS; j++) {
      if isInUse(j, step) {
        let ofPivot = board[team][j + 1u];
        @unroll for (var k = 0u; k < SHARE; k++) {
          rows[k].packs[j] = plusMultiple(shifted(rows[k].packs[j], rows[k].packs[j + 1u]), factors[k], ofPivot);
        }
      }
    }
  }
  workgroupBarrier();
  @unroll for (var k = 0u; k < SHARE; k++) {
    if isRunning() & (own(k) < N) {
      let second = shifted(rows[k].packs[0], rows[k].packs[1]);
      let inverse = -rows[k].inverse.xy;
      board[team][rows[k].unknown] = vec4f(times(rows[k].packs[0].xy, inverse), times(second.xy, inverse));
    }
  }
  if member == 0u {
    atomicStore(&bestBids[team], 0u);
  }
  workgroupBarrier();
}
`;
