import { type DeviceError, OpeningError } from '../errors.ts';
import { counted } from '../wording.ts';
import type { Decision } from './decider.ts';
import type { Warning } from './result.ts';

type Tallies = Readonly<Record<'failed' | 'unchecked' | 'outOfRange' | 'sensitive' | 'uncertified', number>>;

/** What a user must be told of an answer. */
export function warningsFor(
  notes: Pick<Decision, 'hasCurve' | 'meetsBaseLocus' | 'nearMisses'> &
    Tallies & { readonly isSquare: boolean },
): Warning[] {
  const { failed, unchecked, outOfRange, sensitive, uncertified } = notes;
  const possible: [unknown, string, string][] = [
    [
      notes.hasCurve,
      'positive-dimensional',
      'There is a curve or surface of solutions. Only the isolated ones are listed; decompose describes the others.',
    ],
    [
      notes.hasCurve === undefined,
      'perhaps-positive-dimensional',
      'It could not be decided whether there is also a curve or surface of solutions. --certify searches longer.',
    ],
    [
      unchecked,
      'perhaps-not-isolated',
      `It was too much work to check that ${counted(unchecked, 'singular solution')} lie on no curve of solutions.`,
    ],
    [
      notes.meetsBaseLocus,
      'base-locus',
      'Common zeros of a whole space are left out; --base-locus adds the isolated ones.',
    ],
    [
      notes.nearMisses,
      'nearly-consistent',
      `Left out: ${counted(notes.nearMisses, 'point')} at which the equations almost hold. Numbers are exact, so rounded coefficients can make a system inconsistent. --tolerance accepts a best fit.`,
    ],
    [
      outOfRange,
      'out-of-range',
      `Left out: ${counted(outOfRange, 'solution')} beyond the range of double precision. Rescale the unknowns.`,
    ],
    [
      sensitive,
      'sensitive',
      `Marked as sensitive: ${counted(sensitive, 'solution')} whose first digit depends on the last digit of a long decimal. Such roots usually exist only because the input was rounded.`,
    ],
    [
      uncertified,
      'not-certified',
      notes.isSquare
        ? `${counted(uncertified, 'nonsingular solution')} could not be certified.`
        : 'Only a system with as many equations as unknowns can be certified.',
    ],
  ];
  const warnings = possible.filter(([count]) => count).map(([, code, message]) => ({ code, message }));
  return failed > 0 ? [...warnings, failureWarning(failed)] : warnings;
}

export function failureWarning(count: number): Warning {
  return { code: 'paths-failed', message: `${counted(count, 'path')} failed, so solutions may be missing.` };
}

/** `cause` is a sentence on where the search for solutions ended. */
export function unprovedCount(cause: string): Warning {
  return { code: 'unproved-count', message: `${cause} That count is unproved.` };
}

export const CPU_FALLBACK: Warning = {
  code: 'cpu-fallback',
  message: 'This system is too large for the shaders, so the CPU tracked it.',
};

export function deviceLoss(error: unknown, successor: string, name?: string): Warning {
  const cause = (error as Error).message.split('\n')[0];
  return {
    code: 'device-lost',
    message: `The GPU${name ? ` ${name}` : ''} failed, and ${successor} went on: ${cause}`,
  };
}

export function unusedDevice(error: DeviceError): Warning {
  const cause = error instanceof OpeningError ? error.reason : error.message;
  return { code: 'device-unused', message: `A GPU is left unused: ${cause}` };
}
