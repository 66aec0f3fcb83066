import { DEFAULT_LIMITS } from '../../limits.ts';
import { type Settings, settingsOf } from '../../solve/options.ts';
import { readPrepared } from '../prepared.ts';
import { RowSolver } from '../row-solver.ts';
import type { Header } from './protocol.ts';

/** For what a coordinator asks, on the worker's own devices and within its own limits. */
export function solverFor({ family, request }: Pick<Header, 'family' | 'request'>, own: Settings): RowSolver {
  const [certify, torus, real, refinesOnDevice] = (
    ['certify', 'torus', 'real', 'refinesOnDevice'] as const
  ).map((name) => request[name] === true);
  const { digits, limits, tolerance } = settingsOf({ digits: request.digits, tolerance: request.tolerance });
  // The worker's own limit is on what paths need, beyond the digits that are asked for.
  const mostDigits = own.limits.digits + limits.digits - DEFAULT_LIMITS.digits;
  return new RowSolver(
    readPrepared(family, 'the job'),
    { ...own, certify, torus, real, digits, tolerance, limits: { ...own.limits, digits: mostDigits } },
    refinesOnDevice,
  );
}
