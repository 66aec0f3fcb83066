/** Lines of cells in columns. Each letter of `alignment` is l or r, and its last stands for any further columns. */
export function* inColumns(rows: readonly (readonly string[])[], alignment: string): Generator<string> {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column].length), 0),
  );
  for (const row of rows) {
    const cells = row.map((cell, column) =>
      (alignment[column] ?? alignment.at(-1)) === 'r'
        ? cell.padStart(widths[column])
        : cell.padEnd(widths[column]),
    );
    yield `${cells.join('  ').trimEnd()}\n`;
  }
}
