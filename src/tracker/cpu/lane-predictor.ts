import { type Code, Procedure, Type } from '../../program/wasm/encoding.ts';
import { lanes } from '../../program/wasm/instructions.ts';
import { complex, complexLocals, type Parts } from '../../program/wasm/lane-complex.ts';
import { ENDGAME_TIME, PRECISIONS } from '../step-control.ts';
import { accessTo, type LaneLayout, type VectorName } from './lane-layout.ts';

const { add, sub, mul, div, max, neg, of, less, atMost, and } = lanes;

/**
 * Keeps the points that were accepted, and guesses the next. A path follows a rational (Padé) form of the cubic through its
 * last two points and their slopes. A singularity is one of all coordinates, so they share a denominator, which is fitted
 * by least squares.
 */
export function lanePredictor(layout: LaneLayout): Procedure {
  const procedure = new Procedure();
  const { get, eachCoordinate, read, write } = accessTo(layout, procedure);
  const [isAccepted, isEarly, length, perLastStep, ratio, scale, norm] = procedure.locals(7, Type.pair);
  const [point, chord, bend, twist, below, share, guess] = complexLocals(procedure, 7);
  const floor = of(PRECISIONS.f32.floor);

  const keep = (name: VectorName, value: Parts, mask = isAccepted): Code =>
    write(name, complex.select(value, read(name), mask.get));
  const accept = [
    keep('previous', read('point')),
    keep('previousSlope', read('slope')),
    keep('point', read('candidate')),
    keep('slope', complex.scale(read('tangent'), of(-1))),
    keep('checkpoint', read('candidate'), isEarly),
  ];

  const [belowRe, belowIm] = below.get;
  const fit = [
    point.set(read('point')),
    chord.set(complex.scale(complex.sub(point.get, read('previous')), perLastStep.get)),
    bend.set(complex.sub(read('slope'), chord.get)),
    twist.set(complex.add(complex.sub(bend.get, chord.get), read('previousSlope'))),
    twist.set(complex.scale(twist.get, add(ratio.get, of(1)))),
    write('bend', bend.get),
    write('twist', twist.get),
    scale.set(div(length.get, add(complex.size(point.get), floor))),
    below.set(complex.scale(complex.sub(bend.get, twist.get), scale.get)),
    bend.set(complex.scale(bend.get, scale.get)),
    share.set(complex.add(share.get, complex.mul(bend.get, [belowRe, neg(belowIm)]))),
    norm.set(add(norm.get, add(mul(belowRe, belowRe), mul(belowIm, belowIm)))),
  ];

  const isSafe = (value: Parts): Code => less(complex.size(value), add(get('largest'), get('largest')));
  const predict = [
    point.set(read('point')),
    twist.set(read('twist')),
    guess.set(complex.add(point.get, complex.scale(read('slope'), length.get))),
    // Where there is no last step or no bend, this is not a number, and the slope alone is followed.
    bend.set(complex.add(read('bend'), complex.mul(twist.get, share.get))),
    bend.set(complex.add(guess.get, complex.scale(bend.get, mul(ratio.get, length.get)))),
    guess.set(complex.select(bend.get, guess.get, isSafe(bend.get))),
    guess.set(complex.select(guess.get, point.get, isSafe(guess.get))),
    write('guess', guess.get),
    write('weights', [add(max(complex.size(guess.get), complex.size(point.get)), floor), of(0)]),
  ];

  procedure.body.push(
    isAccepted.set(get('accepted')),
    isEarly.set(and(isAccepted.get, atMost(of(ENDGAME_TIME), get('time')))),
    length.set(sub(get('time'), get('nextTime'))),
    perLastStep.set(div(of(1), get('lastStep'))),
    ratio.set(mul(length.get, perLastStep.get)),
    eachCoordinate([accept, fit]),
    share.set(complex.scale(share.get, div(of(1), norm.get))),
    eachCoordinate(predict),
  );
  return procedure;
}
