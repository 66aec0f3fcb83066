import type { Method } from '../homotopy/candidate.ts';

/** Each follows "the". */
export const METHOD_NAMES: Readonly<Record<Method, string>> = {
  'total-degree': 'total-degree homotopy',
  polyhedral: 'polyhedral homotopy',
  khovanskii: 'Khovanskii homotopy',
  'weighted-khovanskii': 'weighted Khovanskii homotopy',
  monodromy: 'monodromy method',
  regeneration: 'regeneration homotopy',
  parameter: 'parameter homotopy',
  'toric-two-step': 'toric two-step homotopy',
};
