import type { Warning } from '../solve/result.ts';
import { unprovedCount } from '../solve/warnings.ts';
import { counted } from '../wording.ts';
import type { Level } from './cascade.ts';
import type { Component } from './decomposition.ts';

/** What a user must be told of a decomposition. */
export class Doubts {
  failed = 0;
  outOfRange = 0;
  /** Points whose local rings were too much work. */
  pathMultiplicities = 0;
  refusal?: { readonly dimension: number; readonly cause: string };
  private readonly ofPlans = new Map<string, Warning>();
  private nearMisses = 0;
  private meetsBaseLocus = false;
  private isUnproved = false;

  note({ candidate, found, evidence, warnings }: Level): void {
    for (const warning of warnings) this.ofPlans.set(warning.code, warning);
    this.failed += found.paths.failed;
    this.nearMisses += found.nearMisses;
    this.meetsBaseLocus ||= found.meetsBaseLocus || candidate.skipsBaseLocus === true;
    this.isUnproved ||= evidence === 'none' && found.paths.failed === 0;
  }

  isDoubtful(components: readonly Component[]): boolean {
    const isShort = this.failed + this.outOfRange > 0 || this.isUnproved || this.refusal !== undefined;
    return isShort || components.some(({ confirmed }) => !confirmed);
  }

  warnings(components: readonly Component[]): Warning[] {
    const { failed, outOfRange, pathMultiplicities, refusal, nearMisses } = this;
    const unconfirmed = components.filter(({ confirmed }) => !confirmed).length;
    const possible: [unknown, string, string][] = [
      [
        this.meetsBaseLocus,
        'base-locus',
        'Components on which a whole space vanishes are left out; --base-locus adds them.',
      ],
      [
        nearMisses,
        'nearly-consistent',
        `Left out: ${counted(nearMisses, 'point')} at which the equations almost hold. Numbers are exact, so rounded coefficients can destroy a component.`,
      ],
      [
        pathMultiplicities,
        'multiplicity-of-paths',
        `For ${counted(pathMultiplicities, 'point')} the multiplicity is the number of paths that end there, which spare equations can make too high.`,
      ],
      [
        outOfRange,
        'out-of-range',
        `Left out: ${counted(outOfRange, 'point')} beyond the range of double precision. Rescale the unknowns.`,
      ],
      [
        unconfirmed,
        'unconfirmed',
        `The trace test could not confirm ${counted(unconfirmed, 'component')}. The points of each may be only some of a component's, or belong to several. Another --seed may help.`,
      ],
      [
        refusal,
        'lower-dimensions',
        `Components of dimension ${refusal?.dimension} or less were not sought: ${refusal?.cause}.`,
      ],
      [failed, 'paths-failed', `${counted(failed, 'path')} failed, so components may be missing.`],
    ];
    return [
      ...this.ofPlans.values(),
      ...possible.filter(([count]) => count).map(([, code, message]) => ({ code, message })),
      ...(this.isUnproved
        ? [unprovedCount('Monodromy stopped when its loops found no more witness points.')]
        : []),
    ];
  }
}
