import { angleLoops } from './angle-loops.ts';
import { changedCoordinates } from './changed-coordinates.ts';
import { givenDegeneration } from './given-degeneration.ts';
import { khovanskii } from './khovanskii.ts';
import type { HomotopyMethod } from './method.ts';
import { monodromy } from './monodromy.ts';
import { polyhedral } from './polyhedral.ts';
import { regeneration } from './regeneration.ts';
import { totalDegree } from './total-degree.ts';

/** Searches under one allowance are made in this order. */
export const HOMOTOPY_METHODS: readonly HomotopyMethod[] = [
  totalDegree,
  regeneration,
  givenDegeneration,
  angleLoops,
  khovanskii,
  monodromy,
  changedCoordinates,
  polyhedral,
];
