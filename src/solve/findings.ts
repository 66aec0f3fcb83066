import type { SolveResult } from './result.ts';
import type { SolutionList } from './solution-list.ts';

/** What solving a system comes to. */
export interface Findings
  extends Pick<
    SolveResult,
    'method' | 'device' | 'paths' | 'complete' | 'evidence' | 'warnings' | 'recording' | 'leftOut'
  > {
  readonly solutions: SolutionList;
}
