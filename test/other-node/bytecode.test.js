import { expect, test } from 'vitest';
import { copiedBundle, FROM_BYTECODE, FROM_SOURCE } from '../support/bundle.js';

const { OTHER_NODE } = process.env;
if (!OTHER_NODE) throw new Error('Set OTHER_NODE to the executable of a second Node, such as 20.17.');

test('another Node passes over the bytecode of this one', () => {
  expect(copiedBundle().solve(OTHER_NODE)).toEqual(FROM_SOURCE);
});

test('this Node passes over the bytecode of another, which uses its own', () => {
  const { rehearse, solve } = copiedBundle();
  expect(rehearse(OTHER_NODE)).toBe(0);
  expect([solve(), solve(OTHER_NODE)]).toEqual([FROM_SOURCE, FROM_BYTECODE]);
});
