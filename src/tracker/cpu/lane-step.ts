// The predictor and corrector for four paths at once, in WebAssembly. Every step has two iterations, so all lanes change their
// times together. The second uses the factors of the first, and corrects the slope as well as the point.
import { Cell } from '../../program/schedule.ts';
import { type Code, compileModule, ORIGIN, Procedure, Type } from '../../program/wasm/encoding.ts';
import { call, int, lanes, loop, repeat } from '../../program/wasm/instructions.ts';
import { CELL_BYTES, complex, complexLocals, type Parts } from '../../program/wasm/lane-complex.ts';
import { type LaneSystem, laneFactoring, laneSubstitution } from '../../program/wasm/lane-elimination.ts';
import { laneInterpreter } from '../../program/wasm/lane-interpreter.ts';
import { EARLIEST_TIME, ENDGAME_TIME, LANE_STEP, PRECISIONS, STEP } from '../step-control.ts';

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
  /** The size of the slope, measured as they are. */
  'speed',
  /** Masks: of the lanes that have a path, and of those whose path can go no further. */
  'busy',
  'ended',
] as const;
const VECTORS = [
  'point',
  'checkpoint',
  'slope',
  'previous',
  'previousSlope',
  'weights',
  'bend',
  'twist',
] as const;
/** The unknowns of the program: the predicted point, the corrected one, and the derivative by time there. */
const UNKNOWNS = ['guess', 'candidate', 'tangent'] as const;

type NumberName = (typeof NUMBERS)[number] | 'nextTime';
type VectorName = (typeof VECTORS | typeof UNKNOWNS)[number];

/** In bytes from the origin. A slope is the derivative by falling time. The cells are those of a schedule. */
export type LaneLayout = LaneSystem & Readonly<Record<NumberName | VectorName | 'cells', number>>;

export function laneLayout(size: number): LaneLayout {
  const vector = CELL_BYTES * size;
  const work = CELL_BYTES * NUMBERS.length + VECTORS.length * vector;
  const [solutions, matrix] = [work + 2 * vector, work + 4 * vector];
  const order = matrix + size * vector;
  const sources = order + vector;
  const cells = sources + CELL_BYTES * Math.ceil((4 * size * (size + 4)) / CELL_BYTES);
  return Object.fromEntries([
    ...NUMBERS.map((name, index) => [name, CELL_BYTES * index]),
    ...VECTORS.map((name, index) => [name, CELL_BYTES * NUMBERS.length + index * vector]),
    ...Object.entries({ size, work, solutions, matrix, order, sources, cells }),
    ['nextTime', cells + CELL_BYTES * Cell.Time],
    ...UNKNOWNS.map((name, index) => [name, cells + CELL_BYTES * Cell.Unknowns + index * vector]),
  ]);
}

const [INTERPRET, FACTOR, SUBSTITUTE, CORRECT, CORRECT_AGAIN, ADVANCE] = [0, 1, 2, 3, 4, 5];
const PRECISION = PRECISIONS.f32;
const { add, sub, mul, div, min, max, of, less, atMost, and, or, select } = lanes;

/**
 * `interpret` takes the addresses between which its runs lie. `track` takes those of the runs for the rows, of the runs
 * for the residuals, and of their end, and takes steps until the path of a busy lane has ended.
 */
export function laneModule(layout: LaneLayout): WebAssembly.Module {
  const [interpret, track] = [new Procedure(2), new Procedure(3)];
  interpret.body.push(call(INTERPRET, ...interpret.parameters.map(({ get }) => get)));
  const [forRows, forResiduals, end] = track.parameters.map(({ get }) => get);
  const { size, sources } = layout;
  const substitute = (column: number): Code =>
    call(SUBSTITUTE, int.add(ORIGIN, int.of(sources + 4 * size * column)));
  const step = [
    [call(INTERPRET, forRows, forResiduals), call(FACTOR), substitute(size), call(CORRECT)],
    [call(INTERPRET, forResiduals, end), substitute(size + 2), call(CORRECT_AGAIN)],
    call(ADVANCE),
  ];
  const { get } = accessTo(layout, track);
  track.body.push(repeat(step, int.not(lanes.any(and(get('busy'), get('ended'))))));
  return compileModule({ interpret, track }, [
    laneInterpreter(),
    laneFactoring(layout),
    laneSubstitution(layout),
    correct(layout, true),
    correct(layout, false),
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
  readonly slopeCorrection: Parts;
}

function accessTo(layout: LaneLayout, procedure: Procedure): Access {
  const at = procedure.local(Type.int);
  const { size, solutions } = layout;
  return {
    get: (name) => lanes.load(ORIGIN, layout[name]),
    set: (name, value) => lanes.store(ORIGIN, value, layout[name]),
    eachCoordinate: (body) =>
      loop(at, ORIGIN, int.add(ORIGIN, int.of(CELL_BYTES * size)), int.of(CELL_BYTES), body),
    read: (name) => complex.load(at.get, layout[name]),
    write: (name, value) => complex.store(at.get, value, layout[name]),
    correction: complex.load(at.get, solutions),
    slopeCorrection: complex.load(at.get, solutions + CELL_BYTES * size),
  };
}

/** The first iteration begins at the guess, with a slope of zero. */
function correct(layout: LaneLayout, isFirst: boolean): Procedure {
  const procedure = new Procedure();
  const { set, eachCoordinate, read, write, correction, slopeCorrection } = accessTo(layout, procedure);
  const [error, speed, total, size, perWeight] = procedure.locals(5, Type.pair);
  procedure.body.push(
    eachCoordinate([
      write('candidate', complex.sub(read(isFirst ? 'guess' : 'candidate'), correction)),
      write('tangent', complex.sub(isFirst ? [of(0), of(0)] : read('tangent'), slopeCorrection)),
      perWeight.set(div(of(1), read('weights')[0])),
      size.set(complex.size(correction)),
      error.set(max(error.get, mul(size.get, perWeight.get))),
      isFirst
        ? speed.set(max(speed.get, mul(complex.size(slopeCorrection), perWeight.get)))
        : total.set(add(total.get, add(size.get, mul(of(1e-8), complex.size(read('tangent')))))),
    ]),
    isFirst
      ? [set('firstError', error.get), set('speed', speed.get)]
      : [set('error', error.get), set('total', total.get)],
  );
  return procedure;
}

/** Accepts or rejects the step, and predicts the next. */
function advance(layout: LaneLayout): Procedure {
  const procedure = new Procedure();
  const { get, set, eachCoordinate, read, write } = accessTo(layout, procedure);
  const [isTame, isAccepted, isEarly, contraction, taken, wanted] = procedure.locals(6, Type.pair);
  const [isBeginning, isRough, length, perLastStep, ratio, farthest, norm, scale] = procedure.locals(
    8,
    Type.pair,
  );
  const [point, chord, bend, twist, below, share, guess] = complexLocals(procedure, 7);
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
    isAccepted.set(
      and(
        and(isTame.get, atMost(mul(contraction.get, second), of(LANE_STEP.worstRemainder))),
        atMost(contraction.get, of(STEP.worstContraction)),
      ),
    ),
    taken.set(sub(time, get('nextTime'))),
    wanted.set(
      and(min(growth, select(of(STEP.growth), of(1), lanes.equal(get('rejections'), of(0)))), isTame.get),
    ),
    wanted.set(mul(taken.get, max(wanted.get, of(LANE_STEP.shrinkage)))),
    wanted.set(select(wanted.get, min(wanted.get, mul(of(0.5), taken.get)), isAccepted.get)),
    // A path begins with a step of length zero, which finds its slope.
    isBeginning.set(and(isAccepted.get, lanes.equal(taken.get, of(0)))),
    wanted.set(
      select(
        min(
          mul(of(LANE_STEP.longestFirst), time),
          max(mul(of(LANE_STEP.shortestFirst), time), div(of(LANE_STEP.firstMove), get('speed'))),
        ),
        wanted.get,
        isBeginning.get,
      ),
    ),
    isRough.set(lanes.andNot(and(isAccepted.get, less(of(LANE_STEP.arrival), second)), isBeginning.get)),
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
    keep('slope', complex.scale(read('tangent'), of(-1))),
    keep('checkpoint', read('candidate'), isEarly),
  ];

  // The path follows a rational (Padé) form of the cubic through the last two points and their slopes. A singularity is
  // one of all coordinates, so they share a denominator, which is fitted by least squares.
  const fit = [
    point.set(read('point')),
    chord.set(complex.scale(complex.sub(point.get, read('previous')), perLastStep.get)),
    bend.set(complex.sub(read('slope'), chord.get)),
    twist.set(
      complex.scale(
        complex.add(complex.sub(bend.get, chord.get), read('previousSlope')),
        add(ratio.get, of(1)),
      ),
    ),
    write('bend', bend.get),
    write('twist', twist.get),
    scale.set(div(length.get, add(complex.size(point.get), of(PRECISION.floor)))),
    below.set(complex.scale(complex.sub(bend.get, twist.get), scale.get)),
    bend.set(complex.scale(bend.get, scale.get)),
    share.set(complex.add(share.get, complex.mul(bend.get, [below.get[0], lanes.neg(below.get[1])]))),
    norm.set(add(norm.get, add(mul(below.get[0], below.get[0]), mul(below.get[1], below.get[1])))),
  ];
  const isSafe = (value: Parts): Code => less(complex.size(value), add(get('largest'), get('largest')));
  const predict = [
    point.set(read('point')),
    twist.set(read('twist')),
    bend.set(
      complex.scale(complex.add(read('bend'), complex.mul(twist.get, share.get)), mul(ratio.get, length.get)),
    ),
    guess.set(complex.add(point.get, complex.scale(read('slope'), length.get))),
    // Where there is no last step or no bend, this is not a number, and the slope alone is followed.
    bend.set(complex.add(guess.get, bend.get)),
    guess.set(complex.select(bend.get, guess.get, isSafe(bend.get))),
    guess.set(complex.select(guess.get, point.get, isSafe(guess.get))),
    write('guess', guess.get),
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
    length.set(select(wanted.get, min(wanted.get, add(mul(of(0.5), time), of(STEP.reach))), isBeginning.get)),
    set('nextTime', max(of(0), sub(time, length.get))),
    length.set(sub(time, get('nextTime'))),
    perLastStep.set(div(of(1), get('lastStep'))),
    ratio.set(mul(length.get, perLastStep.get)),
    eachCoordinate([accept, fit]),
    share.set(complex.scale(share.get, div(of(1), norm.get))),
    eachCoordinate(predict),
    set(
      'ended',
      // A rough arrival is followed by one more step, of length zero.
      lanes.andNot(
        endings.reduce((a, b) => or(a, b)),
        and(isRough.get, lanes.equal(time, of(0))),
      ),
    ),
  );
  return procedure;
}
