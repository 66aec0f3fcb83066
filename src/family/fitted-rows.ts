import { constraintsLast, listFits } from '../solve/best-fits.ts';
import { Fitter } from '../solve/fitter.ts';
import { SolutionList } from '../solve/solution-list.ts';
import { type EndTable, rootCursor } from '../tracker/end-table.ts';
import { copyOf, type Point } from '../tracker/points.ts';
import type { Member } from './plain-rows.ts';
import type { RowContext, Start } from './row-context.ts';

/** Whether the roots that are followed lead to each row's best fits. */
export function isFitted({ settings, prepared }: RowContext): boolean {
  return settings.tolerance > 0 && prepared.follows === 'square';
}

/** Takes the roots of a row's square system to its best fits, in doubles. */
export class FittedRows {
  private readonly fitter: Fitter;

  constructor(private readonly context: RowContext) {
    const { family, homotopy } = (context.start as Start).generic;
    const { equations, constraintCount } = constraintsLast(family.equations);
    this.fitter = new Fitter(homotopy.compile(equations), constraintCount, context.settings.tolerance);
  }

  /** Undefined if a path or a fit is in doubt. */
  solutionsOf(ends: EndTable, { rates, values }: Member): SolutionList | undefined {
    const { presenter, settings, variables, report, start } = this.context;
    const cursor = rootCursor(ends.unknownCount);
    const points: Point[] = [];
    for (let path = 0; path < ends.length; path++) {
      const end = ends.isOrdinary(path) ? ends.read(path, cursor) : ends.at(path).outcome;
      if (end.kind === 'regular') points.push(copyOf(end.point));
      else if (end.kind !== 'diverged') return undefined;
    }
    this.fitter.setRates(rates);
    const { fits, unsettled } = this.fitter.fitsFrom(points);
    if (unsettled > 0) return undefined;
    presenter?.setValues(values);
    const solutions = new SolutionList(variables.length, fits.length);
    const leftOut = listFits(fits, (start as Start).generic.scales, presenter, settings, solutions);
    if (presenter?.hasConditions) report.leftOut = leftOut;
    return solutions;
  }
}
