export type {
  Analysis,
  BasisEntry,
  DegenerationAnalysis,
  PlanAnalysis,
  SpaceAnalysis,
} from './analysis/analysis.ts';
export { type AnalyzeOptions, analyze } from './analysis/analyze.ts';
export { expand, type Outline, outline, type Term } from './analysis/outline.ts';
export { type DecomposeOptions, decompose } from './components/decompose.ts';
export type { Component, Decomposition } from './components/decomposition.ts';
export { type GivenPoint, type MemberOptions, type Membership, member } from './components/member.ts';
export { type Sample, type SampleOptions, sample } from './components/sample.ts';
export { DeviceError, InputError } from './errors.ts';
export type { SolutionBlock } from './family/arrays.ts';
export { type BatchOptions, batch, batchBlocks } from './family/batch.ts';
export { type PrepareOptions, prepare } from './family/prepare.ts';
export type { PreparedFamily, ProblemInput } from './family/prepared.ts';
export type { Row, RowResult } from './family/rows.ts';
export { solve } from './family/solve.ts';
export type { Evidence } from './homotopy/candidate.ts';
export type { Limits } from './limits.ts';
export type { PolynomialDefinition, ProblemDefinition, Scalar } from './read/definition.ts';
export { decodeText } from './read/encoding.ts';
export { devices, type TestedDevice } from './solve/devices.ts';
export type { Progress, SolveOptions } from './solve/options.ts';
export type { RecordedLeg, RecordedPath } from './solve/recording.ts';
export type { Device, PathCounts, Solution, SolveResult, Warning } from './solve/result.ts';
export { formatSolutions, type SolutionFormat } from './write/solutions.ts';
