// Text that has one meaning by the rules of a problem file, while its writer may have had another.
import { InputError, type Place } from '../errors.ts';

export interface Doubt {
  readonly cause: string;
  readonly place: Place;
  /** The other meaning is the likelier, if this one leaves no solution. */
  readonly isStrong: boolean;
  /** It is only why there may be too few equations, which is no fault where curves are wanted. */
  readonly explainsShortfall?: boolean;
}

export function warningsOf(doubts: readonly Doubt[] = []): { code: string; message: string }[] {
  return doubts
    .filter(({ explainsShortfall }) => !explainsShortfall)
    .map(({ cause, place }) => ({
      code: 'ambiguous',
      message: new InputError(cause, place).message,
    }));
}

/** To be called in place of answering "no solutions". */
export function refuseIfMisread(doubts: readonly Doubt[] = []): void {
  const doubt = doubts.find(({ isStrong }) => isStrong);
  if (doubt) throw new InputError(doubt.cause, doubt.place);
}
