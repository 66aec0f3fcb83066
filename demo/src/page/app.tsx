import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Editor } from '../editor/editor.tsx';
import { cancelAll, name, solveNow, text } from '../state/desk.ts';
import { isDropping, save } from '../state/files.ts';
import { Controls } from './controls.tsx';
import { Header } from './header.tsx';
import { IconButton } from './icon.tsx';
import { Notice } from './remarks.tsx';
import { Sliders } from './sliders.tsx';
import { Summary } from './summary.tsx';
import { Syntax } from './syntax.tsx';
import { Tabs } from './tabs.tsx';

/** On a narrow screen the panes are one above the other, and the help comes after the results. */
const WIDE = matchMedia('(width >= 860px)');
const isWide = signal(WIDE.matches);
WIDE.addEventListener('change', () => {
  isWide.value = WIDE.matches;
});

export function App(): VNode {
  useEffect(() => {
    addEventListener('keydown', obeyShortcut);
    return () => removeEventListener('keydown', obeyShortcut);
  }, []);
  return (
    <>
      <Header />
      <main>
        <section class="problem" aria-label="Problem and options">
          <div class="file">
            <h2>{name.value}</h2>
            <IconButton
              name="download"
              label="Save the problem"
              onClick={() => save(new Blob([text.value]))}
            />
          </div>
          <Editor />
          <Sliders />
          <Controls />
          {isWide.value && <Syntax />}
        </section>
        <section class="results" aria-label="Results">
          <Summary />
          <Tabs />
        </section>
        {!isWide.value && (
          <section class="problem" aria-label="Help">
            <Syntax />
          </section>
        )}
      </main>
      <Notice />
      {isDropping.value && <div class="drop">Drop a problem file to solve it</div>}
    </>
  );
}

function obeyShortcut({ key, ctrlKey, metaKey, defaultPrevented }: KeyboardEvent): void {
  if (defaultPrevented || document.querySelector('dialog[open]')) return;
  if (key === 'Enter' && (ctrlKey || metaKey)) solveNow();
  if (key === 'Escape') cancelAll();
}
