/** "1,024". */
export function grouped(count: number | bigint): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 path", "2 paths". */
export function counted(count: number | bigint, noun: string): string {
  return `${grouped(count)} ${noun}${Number(count) === 1 ? '' : 's'}`;
}

/** Text from a user, shortened and made safe for a terminal. */
export function quoted(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 37)}...` : text;
  return `'${shown.replace(/\p{C}/gu, (character) => `U+${codeOf(character)}`)}'`;
}

/** Control characters in a text from elsewhere would steer the terminal. */
export function withoutControls(text: string): string {
  return text.replace(/\p{C}/gu, ' ');
}

function codeOf(character: string): string {
  return (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
}
