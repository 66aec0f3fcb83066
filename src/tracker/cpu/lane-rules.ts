import { type Code, Procedure, Type } from '../../program/wasm/encoding.ts';
import { lanes } from '../../program/wasm/instructions.ts';
import { EARLIEST_TIME, ENDGAME_TIME, PRECISIONS, STEP } from '../step-control.ts';
import { accessTo, type LaneLayout, type NumberName } from './lane-layout.ts';

const PRECISION = PRECISIONS.f32;
const MOST_NOISE = PRECISION.noise * STEP.noiseRange;
/** With old factors a correction gains less than Newton's would. So an arrival whose last was larger is corrected again. */
const ROUGH_ARRIVAL = 2e-3;
const { add, sub, mul, div, min, max, sqrt, of, equal, less, atMost, and, andNot, or, select } = lanes;

/** Accepts or rejects the step, chooses the next, and says which paths have ended. The twin of shaders/step-rules.ts. */
export function laneRules(layout: LaneLayout): Procedure {
  const procedure = new Procedure();
  const { get, set } = accessTo(layout, procedure);
  const [isTame, isBeginning, contraction, growth, taken, length] = procedure.locals(6, Type.pair);
  const [time, first, second, noise] = (['time', 'firstError', 'error', 'noise'] as const).map(get);
  const isAccepted = get('accepted');
  const ifAccepted = (name: NumberName, value: Code, otherwise = get(name)): Code =>
    set(name, select(value, otherwise, isAccepted));

  const conditions = [
    isTame.get,
    atMost(contraction.get, of(STEP.worstContraction)),
    atMost(mul(contraction.get, second), of(STEP.worstRemainder)),
  ];
  const excess = max(div(contraction.get, of(STEP.contraction)), div(first, of(STEP.error)));
  const mostGrowth = select(
    select(of(STEP.growth), of(1), equal(get('rejections'), of(0))),
    of(0.5),
    isAccepted,
  );
  const judge = [
    isTame.set(and(less(get('total'), get('largest')), atMost(max(first, second), of(STEP.worstError)))),
    contraction.set(and(div(max(of(0), sub(second, noise)), add(first, noise)), less(noise, first))),
    set(
      'accepted',
      conditions.reduce((a, b) => and(a, b)),
    ),
    growth.set(and(min(div(of(1), sqrt(sqrt(add(excess, of(1e-9))))), mostGrowth), isTame.get)),
    taken.set(sub(time, get('nextTime'))),
    // A path begins with a step of length zero, which finds its slope.
    isBeginning.set(and(isAccepted, equal(taken.get, of(0)))),
  ];

  const record = [
    // A step that is tiny and still does not contract has met rounding errors, not a bend.
    ifAccepted(
      'noise',
      max(of(PRECISION.noise), mul(of(0.9), noise)),
      select(min(of(MOST_NOISE), mul(of(3), noise)), noise, and(isTame.get, less(first, of(2 * MOST_NOISE)))),
    ),
    ifAccepted('rejections', of(0), add(get('rejections'), of(1))),
    ifAccepted('lastStep', taken.get),
    ifAccepted('time', get('nextTime')),
    set('iterations', add(get('iterations'), of(2))),
    set(
      'checkpointTime',
      select(time, get('checkpointTime'), and(isAccepted, atMost(of(ENDGAME_TIME), time))),
    ),
  ];

  const bySlope = max(mul(of(STEP.first), time), div(of(STEP.firstMove), get('speed')));
  const firstLength = min(mul(of(STEP.longestFirst), time), bySlope);
  const laterLength = min(
    mul(taken.get, max(growth.get, of(STEP.shrinkage))),
    add(mul(of(0.5), time), of(STEP.reach)),
  );
  const endings = [
    atMost(length.get, mul(of(PRECISION.shortestStep), time)),
    atMost(of(STEP.rejections), get('rejections')),
    atMost(of(PRECISION.iterations), get('iterations')),
    less(time, of(EARLIEST_TIME)),
    and(isAccepted, less(get('largest'), get('farthest'))),
  ];
  const hasJustArrived = andNot(and(isAccepted, equal(time, of(0))), isBeginning.get);
  const isRough = and(hasJustArrived, less(of(ROUGH_ARRIVAL), second));
  procedure.body.push(
    judge,
    record,
    length.set(select(firstLength, laterLength, isBeginning.get)),
    set('nextTime', max(of(0), sub(time, length.get))),
    set(
      'ended',
      andNot(
        endings.reduce((a, b) => or(a, b)),
        isRough,
      ),
    ),
  );
  return procedure;
}
