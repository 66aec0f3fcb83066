// The predictor and corrector for four paths at once, in WebAssembly. Every step has two iterations, so all lanes change their
// times together. The twin of shaders/step.ts, except that the second iteration uses the factors of the first, and so
// must correct the tangent as well as the point.
import { type Code, compileModule, ORIGIN, Procedure, Type } from '../../program/wasm/encoding.ts';
import { call, int, lanes, repeat } from '../../program/wasm/instructions.ts';
import { complex } from '../../program/wasm/lane-complex.ts';
import { laneFactoring, laneSubstitution } from '../../program/wasm/lane-elimination.ts';
import { laneInterpreter } from '../../program/wasm/lane-interpreter.ts';
import { accessTo, type LaneLayout } from './lane-layout.ts';
import { lanePredictor } from './lane-predictor.ts';
import { laneRules } from './lane-rules.ts';

const [INTERPRET, FACTOR, SUBSTITUTE, CORRECT, CORRECT_AGAIN, JUDGE, PREDICT] = [0, 1, 2, 3, 4, 5, 6];
const { add, mul, div, max, of, and } = lanes;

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
    [call(JUDGE), call(PREDICT)],
  ];
  const { get } = accessTo(layout, track);
  track.body.push(repeat(step, int.not(lanes.any(and(get('busy'), get('ended'))))));
  return compileModule({ interpret, track }, [
    laneInterpreter(),
    laneFactoring(layout),
    laneSubstitution(layout),
    correct(layout, true),
    correct(layout, false),
    laneRules(layout),
    lanePredictor(layout),
  ]);
}

/** The first iteration begins at the guess, with a tangent of zero. */
function correct(layout: LaneLayout, isFirst: boolean): Procedure {
  const procedure = new Procedure();
  const { set, eachCoordinate, read, write, correction, slopeCorrection } = accessTo(layout, procedure);
  const [error, speed, farthest, total, size, perWeight] = procedure.locals(6, Type.pair);
  procedure.body.push(
    eachCoordinate([
      write('candidate', complex.sub(read(isFirst ? 'guess' : 'candidate'), correction)),
      write('tangent', complex.sub(isFirst ? [of(0), of(0)] : read('tangent'), slopeCorrection)),
      perWeight.set(div(of(1), read('weights')[0])),
      size.set(complex.size(correction)),
      error.set(max(error.get, mul(size.get, perWeight.get))),
      isFirst
        ? speed.set(max(speed.get, mul(complex.size(slopeCorrection), perWeight.get)))
        : [
            farthest.set(max(farthest.get, complex.size(read('candidate')))),
            total.set(add(total.get, add(size.get, mul(of(1e-8), complex.size(read('tangent')))))),
          ],
    ]),
    isFirst
      ? [set('firstError', error.get), set('speed', speed.get)]
      : [set('error', error.get), set('farthest', farthest.get), set('total', total.get)],
  );
  return procedure;
}
