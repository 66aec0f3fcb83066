// The predictor and corrector for four paths at once, in WebAssembly. The twin of shaders/step.ts, except that every step
// has two Newton iterations. So all lanes change their times together, and what depends on time alone is computed once.
import { Cell } from '../../program/schedule.ts';
import { type Code, compileModule, ORIGIN, Procedure, Type } from '../../program/wasm/encoding.ts';
import { call, int, lanes, loop, repeat } from '../../program/wasm/instructions.ts';
import { CELL_BYTES, complex, complexLocals, invert, type Parts } from '../../program/wasm/lane-complex.ts';
import { laneElimination, rowBytes } from '../../program/wasm/lane-elimination.ts';
import { laneInterpreter } from '../../program/wasm/lane-interpreter.ts';
import { EARLIEST_TIME, ENDGAME_TIME, PRECISIONS, STEP } from '../step-control.ts';

const NUMBERS = [
  'time',
  'checkpointTime',
  'lastStep',
  'rejections',
  'iterations',
  'noise',
  /** No coordinate may outgrow this. */
  'largest',
  /** The sizes of the last two corrections, and a sum that is finite only if the last one and the tangent are. */
  'firstError',
  'error',
  'total',
  /** Masks: of the lanes that have a path, and of those whose path can go no further. */
  'busy',
  'ended',
] as const;
const VECTORS = ['point', 'checkpoint', 'slope', 'previous', 'previousSlope', 'weights'] as const;
const REST = ['matrix', 'sources', 'cells', 'nextTime', 'candidate'] as const;

type NumberName = (typeof NUMBERS)[number] | 'nextTime';
type VectorName = (typeof VECTORS)[number] | 'candidate';

/** In bytes from the origin. A slope is the derivative by falling time. The cells are those of a schedule. */
export type LaneLayout = Readonly<Record<NumberName | VectorName | (typeof REST)[number] | 'size', number>>;

export function laneLayout(size: number): LaneLayout {
  const matrix = CELL_BYTES * (NUMBERS.length + VECTORS.length * size);
  const sources = matrix + size * rowBytes(size);
  const cells = sources + CELL_BYTES * Math.ceil((4 * size * (size + 2)) / CELL_BYTES);
  return Object.fromEntries([
    ...NUMBERS.map((name, index) => [name, CELL_BYTES * index]),
    ...VECTORS.map((name, index) => [name, CELL_BYTES * (NUMBERS.length + index * size)]),
    ...Object.entries({ size, matrix, sources, cells }),
    ['nextTime', cells + CELL_BYTES * Cell.Time],
    ['candidate', cells + CELL_BYTES * Cell.Unknowns],
  ]);
}

const [INTERPRET, ELIMINATE, CORRECT, ADVANCE] = [0, 1, 2, 3];
const PRECISION = PRECISIONS.f32;
const { add, sub, mul, div, min, max, of, less, atMost, and, or, select } = lanes;

/**
 * `interpret` takes the addresses between which its runs lie. `track` takes those of the runs for a time, of the runs for
 * a point, and of their end, and takes steps until the path of a busy lane has ended.
 */
export function laneModule(layout: LaneLayout): WebAssembly.Module {
  const [interpret, track] = [new Procedure(2), new Procedure(3)];
  interpret.body.push(call(INTERPRET, ...interpret.parameters.map(({ get }) => get)));
  const [forTime, forPoint, end] = track.parameters.map(({ get }) => get);
  const iterate = [call(INTERPRET, forPoint, end), call(ELIMINATE), call(CORRECT)];
  const { get } = accessTo(layout, track);
  track.body.push(
    repeat(
      [call(INTERPRET, forTime, forPoint), iterate, iterate, call(ADVANCE)],
      int.not(lanes.any(and(get('busy'), get('ended')))),
    ),
  );
  return compileModule({ interpret, track }, [
    laneInterpreter(),
    laneElimination(layout),
    correct(layout),
    advance(layout),
  ]);
}

interface Access {
  get(name: NumberName): Code;
  set(name: NumberName, value: Code): Code;
  /** A loop, within which the others mean the present coordinate. */
  eachCoordinate(body: Code): Code;
  read(name: VectorName): Parts;
  write(name: VectorName, value: Parts): Code;
  readonly correction: Parts;
  readonly newSlope: Parts;
}

function accessTo(layout: LaneLayout, procedure: Procedure): Access {
  const [at, row] = procedure.locals(2, Type.int);
  const { size, matrix } = layout;
  return {
    get: (name) => lanes.load(ORIGIN, layout[name]),
    set: (name, value) => lanes.store(ORIGIN, value, layout[name]),
    eachCoordinate: (body) => [
      row.set(ORIGIN),
      loop(at, ORIGIN, int.add(ORIGIN, int.of(CELL_BYTES * size)), int.of(CELL_BYTES), [
        body,
        row.set(int.add(row.get, int.of(rowBytes(size)))),
      ]),
    ],
    read: (name) => complex.load(at.get, layout[name]),
    write: (name, value) => complex.store(at.get, value, layout[name]),
    correction: complex.load(row.get, matrix + CELL_BYTES * size),
    newSlope: complex.load(row.get, matrix + CELL_BYTES * (size + 1)),
  };
}

function correct(layout: LaneLayout): Procedure {
  const procedure = new Procedure();
  const { get, set, eachCoordinate, read, write, correction, newSlope } = accessTo(layout, procedure);
  const [error, total, size] = procedure.locals(3, Type.pair);
  procedure.body.push(
    eachCoordinate([
      write('candidate', complex.sub(read('candidate'), correction)),
      size.set(complex.size(correction)),
      error.set(max(error.get, div(size.get, read('weights')[0]))),
      total.set(add(total.get, add(size.get, mul(of(1e-8), complex.size(newSlope))))),
    ]),
    set('firstError', get('error')),
    set('error', error.get),
    set('total', total.get),
  );
  return procedure;
}

/** Accepts or rejects the step, and predicts the next. */
function advance(layout: LaneLayout): Procedure {
  const procedure = new Procedure();
  const { get, set, eachCoordinate, read, write, newSlope } = accessTo(layout, procedure);
  const [isTame, isAccepted, isEarly, contraction, taken, wanted] = procedure.locals(6, Type.pair);
  const [length, perLastStep, ratio, farthest] = procedure.locals(4, Type.pair);
  const [point, slope, chord, bend, below, guess] = complexLocals(procedure, 6);
  const [time, first, second, noise] = (['time', 'firstError', 'error', 'noise'] as const).map(get);
  const mostNoise = PRECISION.noise * STEP.noiseRange;
  const ifAccepted = (name: NumberName, value: Code, otherwise = get(name)): Code =>
    set(name, select(value, otherwise, isAccepted.get));
  const keep = (name: VectorName, value: Parts, mask = isAccepted): Code =>
    write(name, complex.select(value, read(name), mask.get));

  const excess = max(div(contraction.get, of(STEP.contraction)), div(first, of(STEP.error)));
  const growth = div(of(1), lanes.sqrt(lanes.sqrt(add(excess, of(1e-9)))));
  const judge = [
    isTame.set(and(less(get('total'), get('largest')), atMost(max(first, second), of(STEP.worstError)))),
    contraction.set(and(div(max(of(0), sub(second, noise)), add(first, noise)), less(noise, first))),
    isAccepted.set(and(isTame.get, atMost(contraction.get, of(STEP.worstContraction)))),
    taken.set(sub(time, get('nextTime'))),
    wanted.set(mul(taken.get, and(min(growth, of(STEP.growth)), isTame.get))),
    wanted.set(max(wanted.get, mul(taken.get, of(0.25)))),
    wanted.set(
      select(
        // A path begins with a step of length zero, which finds its slope.
        select(mul(of(STEP.first), time), wanted.get, lanes.equal(taken.get, of(0))),
        min(wanted.get, mul(of(0.5), taken.get)),
        isAccepted.get,
      ),
    ),
    // A step that is tiny and still does not contract has met rounding errors, not a bend.
    ifAccepted(
      'noise',
      max(of(PRECISION.noise), mul(of(0.9), noise)),
      select(min(of(mostNoise), mul(of(3), noise)), noise, and(isTame.get, less(first, of(2 * mostNoise)))),
    ),
    ifAccepted('rejections', of(0), add(get('rejections'), of(1))),
    ifAccepted('lastStep', taken.get),
    ifAccepted('time', get('nextTime')),
    set('iterations', add(get('iterations'), of(2))),
    isEarly.set(and(isAccepted.get, atMost(of(ENDGAME_TIME), time))),
    set('checkpointTime', select(time, get('checkpointTime'), isEarly.get)),
  ];

  const accept = [
    keep('previous', read('point')),
    keep('previousSlope', read('slope')),
    keep('point', read('candidate')),
    keep('slope', newSlope),
    keep('checkpoint', read('candidate'), isEarly),
  ];

  // Each coordinate follows the rational (Padé) form of the cubic through the last two points and their slopes.
  const twist = complex.add(complex.sub(bend.get, chord.get), read('previousSlope'));
  const isSafe = (value: Parts): Code => less(complex.size(value), add(get('largest'), get('largest')));
  const predict = [
    point.set(read('point')),
    slope.set(read('slope')),
    chord.set(complex.scale(complex.sub(point.get, read('previous')), perLastStep.get)),
    bend.set(complex.sub(slope.get, chord.get)),
    below.set(complex.sub(bend.get, complex.scale(twist, add(ratio.get, of(1))))),
    invert(procedure, below),
    below.set(complex.mul(bend.get, below.get)),
    bend.set(complex.scale(complex.mul(bend.get, below.get), mul(ratio.get, length.get))),
    guess.set(complex.add(point.get, complex.scale(slope.get, length.get))),
    // Where there is no last step or no bend, this is not a number, and the slope alone is followed.
    bend.set(complex.add(guess.get, bend.get)),
    guess.set(complex.select(bend.get, guess.get, isSafe(bend.get))),
    guess.set(complex.select(guess.get, point.get, isSafe(guess.get))),
    write('candidate', guess.get),
    write('weights', [
      add(max(complex.size(guess.get), complex.size(point.get)), of(PRECISION.floor)),
      of(0),
    ]),
    farthest.set(max(farthest.get, complex.size(point.get))),
  ];

  const endings = [
    atMost(wanted.get, mul(of(PRECISION.shortestStep), time)),
    atMost(of(STEP.rejections), get('rejections')),
    atMost(of(PRECISION.iterations), get('iterations')),
    less(time, of(EARLIEST_TIME)),
    less(get('largest'), farthest.get),
  ];
  procedure.body.push(
    judge,
    set('nextTime', max(of(0), sub(time, min(wanted.get, add(mul(of(0.5), time), of(STEP.reach)))))),
    length.set(sub(time, get('nextTime'))),
    perLastStep.set(div(of(1), get('lastStep'))),
    ratio.set(mul(length.get, perLastStep.get)),
    eachCoordinate([accept, predict]),
    set(
      'ended',
      endings.reduce((a, b) => or(a, b)),
    ),
  );
  return procedure;
}
