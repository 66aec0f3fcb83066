import type { VNode } from 'preact';

const STATEMENTS = [
  ['x^2 + y^2 = 25', 'An equation, one to a line. Numbers are exact.'],
  ['variables x, y', 'The unknowns, in order.'],
  ['parameters a = 1.5, b', 'Each gets a slider.'],
  ['cos(t) > sqrt(x)', 'Angles, roots and conditions.'],
  ['let r = x^2 + y^2', 'A name for an expression, a matrix or a function.'],
  ['space V = 1, x, y, r', 'A space of functions.'],
  ['V[1, -2, a, 3]', 'Its member with these coefficients, or V[random].'],
] as const;

const IS_ROOMY = matchMedia('(width >= 860px) and (height >= 760px)').matches;

export function Syntax(): VNode {
  return (
    <details open={IS_ROOMY}>
      <summary>How to write a problem</summary>
      <dl class="syntax">
        {STATEMENTS.map(([statement, meaning]) => (
          <div key={statement}>
            <dt>{statement}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
      <p class="aside">
        PHCpack, Bertini and msolve files work too: drop one on the page. Nothing leaves this machine. The
        methods are those of Burr, Sottile and Walker,{' '}
        <a href="https://arxiv.org/abs/2008.13055" rel="noreferrer">
          Numerical homotopies from Khovanskii bases
        </a>
        .
      </p>
    </details>
  );
}
