import type { Analysis, BasisEntry, DegenerationAnalysis, SpaceAnalysis } from 'khovanskii';
import type { VNode } from 'preact';
import { counted, grouped, tuple } from '../wording.ts';

const MOST_LINES = 150;
const MOST_CHARACTERS = 600;

export function Basis({ analysis, space }: { analysis: Analysis; space: SpaceAnalysis }): VNode {
  const { spaces, mixedElements, degeneration, valuation, kodairaDegree } = analysis;
  const all = [...spaces.flatMap(({ basis }) => basis), ...mixedElements];
  const inOrder = [...all.filter(({ degree }) => degree === 1), ...all.filter(({ degree }) => degree > 1)];
  // The degeneration speaks of the elements of all spaces.
  const shown = degeneration ? spaces : [space];
  const entries: BasisEntry[] = [...shown.flatMap(({ basis }) => basis), ...mixedElements];
  return (
    <section>
      <h3>Khovanskii basis of {shown.map(({ name }) => name).join(', ')}</h3>
      <p class="aside">
        {`Valuation: ${valuation}. The body is the hull of the values, each divided by its degree.`}
        {mixedElements.length > 0 && ` The last ${grouped(mixedElements.length)} mix the spaces.`}
        {(kodairaDegree ?? 1) > 1 && ` The Kodaira map is ${kodairaDegree}-to-one.`}
      </p>
      <table class="basis">
        <thead>
          <tr>
            {degeneration && <td />}
            <th>Element</th>
            {shown.length > 1 && <th>Of</th>}
            <th>Degree</th>
            <th>Value</th>
          </tr>
        </thead>
        <tbody>
          {entries.slice(0, MOST_LINES).map((entry, index) => (
            <tr key={index}>
              {degeneration && (
                <td class="aside">
                  <Formula text={degeneration.coordinates[inOrder.indexOf(entry)]} />
                </td>
              )}
              <td>
                <Formula text={entry.element} />
              </td>
              {shown.length > 1 && <td>{shown.find(({ basis }) => basis.includes(entry))?.name}</td>}
              <td>{entry.degree}</td>
              <td>{tuple(entry.value)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <Rest count={entries.length} />
    </section>
  );
}

export function Family({
  degeneration: { family, parameter, weight },
}: {
  degeneration: DegenerationAnalysis;
}): VNode {
  return (
    <section>
      <h3>Toric degeneration</h3>
      <p class="aside">
        {family.length === 0
          ? 'There is no relation: the variety is toric already.'
          : `The coloured terms vanish at ${parameter} = 0, where the paths start. The fibre at ${parameter} = 1 is the variety.`}
        {weight && family.length > 0 && ` Weight: ${tuple(weight)}.`}
      </p>
      <ul class="family">
        {family.slice(0, MOST_LINES).map((member) => (
          <li key={member}>
            <Formula text={member} parameter={parameter} />
          </li>
        ))}
      </ul>
      <Rest count={family.length} />
    </section>
  );
}

function Rest({ count }: { count: number }): VNode | false {
  return count > MOST_LINES && <p class="aside">{`… and ${counted(count - MOST_LINES, 'more line')}.`}</p>;
}

/** Typesets what a problem file would write. Terms with `parameter` stand out. */
function Formula({ text, parameter }: { text: string; parameter?: string }): VNode {
  const terms = text
    .replace(/^\((\w+)\)\//, '$1/')
    .slice(0, MOST_CHARACTERS)
    .split(/(?= [+-] )/);
  return (
    <span class="formula">
      {terms.map((term, index) => (
        <span key={index} class={term.split(/[-+*^ ]/).includes(parameter as string) ? 'moving' : undefined}>
          {term.split(/(\^\d+|(?<=\p{L})_?\d+(?![\p{L}\d_]))/u).map((piece, k) => {
            if (k % 2 === 0) return piece.replaceAll('*', '\u202f').replaceAll('-', '−');
            return piece.startsWith('^') ? (
              <sup key={k}>{piece.slice(1)}</sup>
            ) : (
              <sub key={k}>{piece.replace('_', '')}</sub>
            );
          })}
        </span>
      ))}
      {text.length > MOST_CHARACTERS && ' …'}
    </span>
  );
}
