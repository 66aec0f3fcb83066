import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { open, share } from '../state/address.ts';
import { openFile } from '../state/files.ts';
import { sheetOf } from '../state/sheet.ts';
import { theme, toggleTheme } from '../state/theme.ts';
import { Gallery } from './gallery.tsx';
import { IconButton } from './icon.tsx';

export function Header(): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const isDark = theme.value === 'dark';
  return (
    <header class="top">
      <h1>
        <img src="icon.svg" alt="" width="22" height="22" />
        khovanskii
      </h1>
      <p>Every solution of a polynomial system, found in this page</p>
      <nav aria-label="Problems">
        <Gallery />
        <IconButton name="plus" label="New" isLabelled onClick={() => open(sheetOf('problem.khov', ''))} />
        <IconButton name="open" label="Open" isLabelled onClick={() => picker.current?.click()} />
        <IconButton name="link" label="Share" isLabelled onClick={share} />
        <IconButton
          name={isDark ? 'sun' : 'moon'}
          label={isDark ? 'Light theme' : 'Dark theme'}
          onClick={toggleTheme}
        />
      </nav>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ currentTarget: input }) => {
          if (input.files?.[0]) void openFile(input.files[0]);
          // Otherwise the same file could not be opened twice.
          input.value = '';
        }}
      />
    </header>
  );
}
