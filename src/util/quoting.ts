// Users' text as it may be shown in a message or a terminal.

/** Control and text-direction characters, which could redraw a terminal. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export const printable = (text: string): string =>
  text.replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const quote = (text: string): string => printable(JSON.stringify(text));

/** One word of a command that the user may paste. */
export const forShell = (word: string): string =>
  /^[\w.@][\w./:@-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
