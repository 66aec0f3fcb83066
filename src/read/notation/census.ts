import { total } from '../../../host/vector.ts';
import { InputError, type Place } from '../../errors.ts';
import type { Doubt } from '../../problem/doubts.ts';
import { isImaginaryUnit } from '../../problem/problem.ts';
import { type Name, namesDeclaredIn, namesUsedIn, type Statement } from '../../problem/syntax.ts';
import type { Reading } from './reading.ts';

const LONGEST_PRODUCT = 40;

/** The names and equations of a whole problem, and the doubts raised about it so far. */
export class Census {
  readonly doubts: Doubt[] = [];
  readonly uses: ReadonlyMap<string, readonly Name[]>;
  readonly declared: ReadonlySet<string>;
  /** The first use of each name that nothing declares. */
  readonly free = new Map<string, Name>();
  /** The same for i and I, which are not among those unless they prove to be unknowns. */
  readonly units: Name[] = [];
  /** The number of unknowns that are declared, less one if they are homogeneous. */
  readonly dimension?: number;
  readonly equationCount: number;

  constructor(
    readonly statements: readonly Statement[],
    readonly reading: Reading,
  ) {
    this.uses = namesUsedIn(statements);
    this.declared = new Set(statements.flatMap(namesDeclaredIn).map(({ text }) => text));
    for (const [text, [first]] of this.uses) {
      if (this.declared.has(text)) continue;
      if (isImaginaryUnit(text)) this.units.push(first);
      else this.free.set(text, first);
    }
    this.equationCount = total(statements.map(equationCountOf));
    const groups = statements.filter(({ kind }) => kind === 'variables' || kind === 'projective');
    if (groups.length > 0)
      this.dimension = groups.flatMap(namesDeclaredIn).length - Number(groups[0].kind === 'projective');
  }

  /** How many more equations there are than unknowns. */
  get surplus(): number {
    return this.equationCount - (this.dimension ?? this.free.size);
  }

  /** Plain text with enough equations is a valid problem file, so it keeps its meaning and gets a warning. */
  question(cause: string, place: Place): void {
    const isUndeclared = this.dimension !== undefined && this.free.size > 0;
    if (this.reading.isTypeset || this.surplus < 0 || isUndeclared) throw new InputError(cause, place);
    this.doubts.push({ cause, place, isStrong: true });
  }

  isName(text: string): boolean {
    return this.uses.has(text) || this.declared.has(text);
  }

  /** Other names of the problem that spell this one. */
  factorsOf(text: string): string[] | undefined {
    if (text.length > LONGEST_PRODUCT) return undefined;
    const upTo: (string[] | undefined)[] = [[]];
    for (let end = 1; end <= text.length; end++) {
      for (let start = Number(end === text.length); start < end && !upTo[end]; start++) {
        const [before, piece] = [upTo[start], text.slice(start, end)];
        if (before && this.isName(piece)) upTo[end] = [...before, piece];
      }
    }
    return upTo[text.length];
  }
}

function equationCountOf(statement: Statement): number {
  if ('formulas' in statement) return statement.formulas.length;
  return Number(statement.kind === 'equation' || statement.kind === 'homogeneous');
}
