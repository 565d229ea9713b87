// The translations of the keys that dead code looks up. A catalogue ships whole, so they outlive that code.
import { escapeForRegExp } from '../compile/mentions';
import type { SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import type { Site } from '../tree/site';
import { calleeName, isCall, itemNameOf, stringOf } from '../tree/syntax';
import { normalise } from './texts';

export const isCatalogue = ({ file }: SourceFile): boolean =>
  /\.(json\w?|ya?ml|po|ftl|properties|arb)$/.test(file) ||
  (isSource(file) && /[/\\](locales?|i18n|langs?|translations?|messages)[/\\.]/.test(file));

/** The key in `t('title')`, `<Trans i18nKey="title" />` or `anything('gift.title')`. */
export function translationKeyAt({ node, parent }: Site): string | undefined {
  const [text, outer] = [stringOf(node), parent?.node];
  if (!text || !outer) return undefined;
  const taker = isCall(outer) ? calleeName(outer) : itemNameOf(outer);
  const isKey =
    /^(\$?t|_+|translate|gettext|i18nKey)$/.test(taker ?? '') ||
    (taker !== undefined && /^[\w-]+([.:][\w-]+)+$/.test(text));
  return isKey ? text : undefined;
}

/** Finds a key, flat or nested, in a catalogue of any format, and gives its text. */
export function translationOf(
  { text }: SourceFile,
  key: string,
): { text: string; offset: number } | undefined {
  const plain = key.replace(/^[\w-]+:(?=\w)/, '');
  for (const steps of [[plain], plain.split('.')]) {
    if (!steps.every((step) => text.includes(step))) continue;
    const names = steps.map(
      (step) => String.raw`(?<![\w.-])${escapeForRegExp(step)}(?:_[a-z]+)?["']?(?:\s*[:=]|\s+msgstr)`,
    );
    let offset = 0;
    const isThere = names.every((name) => {
      const match = new RegExp(name).exec(text.slice(offset));
      return match && (offset += match.index + match[0].length);
    });
    // A message may be an object, as in `{ "message": "…" }`.
    const match = isThere
      ? /^\s*(?:\{\s*["']?\w+["']?\s*:\s*)?(?:(["'`])((?:\\.|(?!\1).)+)\1|([^\s{[].*))/.exec(
          text.slice(offset),
        )
      : null;
    if (match) return { text: normalise(match[2] ?? match[3] ?? '').trim(), offset };
  }
  return undefined;
}
