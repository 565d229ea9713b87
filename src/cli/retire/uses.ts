// The uses of the flags that `retire` could not remove, and the other places that spell their names.
import path from 'node:path';
import { asWord, escapeForRegExp } from '../../compile/mentions';
import { quote } from '../../options/check';
import { keywordOf } from '../../options/patterns';
import type { FlagTarget } from '../../options/selectors';
import type { Position } from '../../options/text-file';
import type { Draft } from '../../retire/draft';
import type { Note } from '../../retire/script';
import { COMPONENT } from '../components';
import type { Sighting } from '../survey';

/** Files that hold code which no command parses. */
const UNPARSED_CODE = /\.(astro|mdx|html?|marko|g[jt]s|hbs)$/;

function offsetOf(text: string, { line, column }: Position): number {
  const breaks = [...text.matchAll(/\r\n?|[\n\u2028\u2029]/g)];
  const last = breaks[line - 2];
  return (last ? last.index + last[0].length : 0) + column - 1;
}

export const fileOf = ({ at }: Sighting): string => path.resolve(at.file);

export const flagOf = (sighting: Sighting): string | undefined =>
  sighting.kind === 'feature' ? sighting.name : sighting.kind === 'call' ? sighting.feature : undefined;

/** The note for a use in a file's original text that no edit will take care of. */
export function noteOfUse(draft: Draft, sighting: Sighting, isWritable: boolean): Note {
  const message = !isWritable
    ? 'This file is outside the project.'
    : sighting.kind === 'call'
      ? `No target matches this call. Add ${JSON.stringify(sighting.target)} to "import", or edit it by hand.`
      : `Edit this use by hand${COMPONENT.test(draft.file) ? ': only scripts are rewritten' : ''}.`;
  return { offset: offsetOf(draft.original, sighting.at), message, flag: flagOf(sighting), needsText: true };
}

/** Finds a flag's name in any text. A name that is an ordinary word counts only where it is quoted or is read. */
export function mentionFinder(flag: string, targets: readonly FlagTarget[]): (draft: Draft) => Note[] {
  const name = escapeForRegExp(flag);
  const isMember = targets.some(({ argument }) => argument === undefined);
  const spellings = /^[a-z]+$/.test(flag)
    ? [`['"\`]${name}['"\`]`, ...(isMember ? [`\\.${name}\\b`] : [])]
    : [`(?<![\\w-])${name}(?![\\w-])`];
  const pattern = new RegExp(spellings.join('|'), 'g');
  const reader = new RegExp(
    targets
      .flatMap(({ path: steps }) => keywordOf(steps) ?? '')
      .map(asWord)
      .join('|'),
  );
  return ({ file, text }) => {
    if (!text.includes(flag)) return [];
    const mayBeUse = UNPARSED_CODE.test(file) && reader.test(text);
    return [...text.matchAll(pattern)].map(({ index }) =>
      mayBeUse
        ? { offset: index, flag, message: 'This kind of file is not rewritten. Edit it by hand.' }
        : { offset: index, message: `This still spells ${quote(flag)}.` },
    );
  };
}
