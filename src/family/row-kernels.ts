import { largest } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import type { Instance } from '../program/program.ts';
import { areReal } from '../solve/domain.ts';
import type { Settings } from '../solve/options.ts';
import { type Filters, filtersOnTracked } from '../solve/presenter.ts';
import { CLEAR } from '../tracker/ends.ts';
import { canFinishOnDevice, finishingFor, type Target, takesAll } from '../tracker/gpu/finishing-kernels.ts';
import type { AdapterFacts, Finishing, Job } from '../tracker/gpu/gpu.ts';
import { kernelFor, shapeFor } from '../tracker/gpu/kernel.ts';
import { EARLIEST_TIME, largestInSingles } from '../tracker/step-control.ts';
import type { FamilyModel } from './family-model.ts';
import type { GenericMember } from './generic-member.ts';

/** With the noise of df64, the first leaves 11 digits. At the second, a Jacobian in f32 still gains two digits a step. */
const [LISTED_CONDITION, WORST_CONDITION] = [4e3, 1e5];
/**
 * A row is near its start, and a jump would be seen. A longer first step stalls more paths of hard families. A wilder
 * prediction saves few steps, and each jump that it makes sends a row to the host.
 */
const ROW_STEPS = { first: 0.15, error: 0.07, worstError: 0.15 };
/** The largest exponent of a scale. */
const LARGEST_SCALE = 900;

/** A job without what depends on the general member's solutions, or on the rows. */
type Kernels = Omit<Job, 'paths' | 'finishing'> & { readonly finishing: Omit<Finishing, 'zeros'> };

const known = new WeakMap<GenericMember, RowKernels>();

/** The kernels that take the solutions of a general member to those of rows. They can be made before that member is solved. */
export class RowKernels {
  /** For real values and for complex ones, on each kind of adapter. */
  private readonly written = new Map<string, Kernels>();
  private readonly programs = new Map<number, { stage: Instance; target: Target }>();

  private constructor(
    readonly generic: GenericMember,
    private readonly excluded: readonly (readonly TypedPolynomial[])[],
    private readonly settings: Settings,
    private readonly filters: Filters,
  ) {}

  /** A member belongs to one batch, and so to one set of settings. */
  static of(generic: GenericMember, model: FamilyModel, settings: Settings): RowKernels {
    const excluded = model.exclusions(generic.family);
    const kernels =
      known.get(generic) ??
      new RowKernels(generic, excluded, settings, filtersOnTracked(model.problem, settings));
    known.set(generic, kernels);
    return kernels;
  }

  fit(adapter: AdapterFacts): boolean {
    const { stage, target } = this.programsFor(2);
    return (
      adapter.rungs.includes('df64') &&
      this.generic.homotopy.scales.every((scale) => Math.abs(scale) < LARGEST_SCALE) &&
      canFinishOnDevice(target) &&
      shapeFor(stage.program, adapter, this.settings.kernel) !== undefined
    );
  }

  /** `parts` is as in a `RateLayout`. */
  for(adapter: AdapterFacts, parts: number): Kernels {
    const key = JSON.stringify([adapter, parts]);
    const kernels = this.written.get(key) ?? this.write(adapter, parts);
    this.written.set(key, kernels);
    return kernels;
  }

  private write(adapter: AdapterFacts, parts: number): Kernels {
    const { generic, excluded, settings } = this;
    const { equations, bounds } = generic.family;
    const { stage, target } = this.programsFor(parts);
    const shape = shapeFor(stage.program, adapter, settings.kernel) ?? 'team';
    const { kernel, coefficientsOf } = kernelFor(stage.program, shape, 'f32', adapter, ROW_STEPS);
    const criteria = {
      listedCondition: LISTED_CONDITION,
      condition: WORST_CONDITION,
      clear: CLEAR,
      degree: largest([
        1,
        ...[...equations, ...excluded.flat(), ...bounds].map(({ polynomial }) => polynomial.degree()),
      ]),
      isSelfConjugate: areReal(equations),
      onlyReal: this.filters.real,
      onlyTorus: this.filters.torus,
    };
    return {
      kernel,
      coefficients: coefficientsOf(stage.data),
      rateCount: stage.program.rateCount,
      earliest: EARLIEST_TIME,
      largest: largestInSingles(generic.homotopy.degree),
      finishing: finishingFor(target, criteria, adapter),
    };
  }

  private programsFor(parts: number): { stage: Instance; target: Target } {
    const programs = this.programs.get(parts) ?? { stage: this.stage(parts), target: this.target(parts) };
    this.programs.set(parts, programs);
    return programs;
  }

  private stage(parts: number): Instance {
    return this.generic.homotopy.compile(this.generic.square, { parts, pieces: 2, used: 1 }, 'along');
  }

  private target(parts: number): Target {
    const { homotopy, square, family } = this.generic;
    const { excluded } = this;
    const { equations, bounds, unknownCount } = family;
    const mixed = takesAll(equations.length, unknownCount) ? [] : square;
    return {
      checks: homotopy.compile([...mixed, ...equations, ...excluded.flat(), ...bounds], {
        parts,
        pieces: 2,
        used: 1,
      }),
      rowCount: mixed.length || equations.length,
      excluded: excluded.map((set) => set.length),
      boundSigns: homotopy.signsOf(bounds),
    };
  }
}
