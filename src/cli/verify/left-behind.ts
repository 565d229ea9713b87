// What a build still holds though only dead code used it: a wrapped declaration, a file behind a barrel, a package, a private
// method, a public file, a translation.
import fs from 'node:fs';
import path from 'node:path';
import { escapeForRegExp } from '../../compile/mentions';
import type { Position } from '../../util/lines';
import { shortPath } from '../../util/paths';
import { quote } from '../../util/quoting';
import { packageNameOf } from '../../util/specifiers';
import { startOf, type SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { dependenciesOf } from '../project/workspace';
import type { Evidence } from './evidence';
import type { Remark, SwitchedOff } from './features';
import type { Cause } from './leftovers';
import type { Hit } from './mappings';
import { normaliseText } from './texts';

const isCatalogue = ({ file }: SourceFile): boolean =>
  /\.(json\w?|ya?ml|po|ftl|properties|arb)$/.test(file) ||
  (isSource(file) && /[/\\](locales?|i18n|langs?|translations?|messages|en([-_]\w+)?)[/\\.]/.test(file));

/** Finds a key, flat or nested, in a catalogue of any format, and gives its text. */
function translationOf({ text }: SourceFile, key: string): { text: string; offset: number } | undefined {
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
    if (match) return { text: normaliseText(match[2] ?? match[3] ?? '').trim(), offset };
  }
  return undefined;
}

const ADVICE: Record<Cause['kind'], string> = {
  declaration:
    'A declaration that may have side effects stays. Move it into the branch, list its function in "prune.pure", or mark its call /*#__PURE__*/.',
  barrel:
    'A barrel still re-exports it. Set "sideEffects": false in its package.json, or take it out of the barrel.',
  unpruned: 'Turn on "prune".',
  owned: 'Import it only from a branch of the flag.',
};

export const fixForLeftover = ({ kind }: Cause): string => ADVICE[kind];

export function findLeftBehind(
  evidence: Evidence,
  { leftovers, keys, packages, members }: SwitchedOff,
): Remark[] {
  const { live, build, features } = evidence;
  const { sources } = live;
  const remarkOn = (at: Position, hit: Hit | undefined, advice: string): Remark[] =>
    hit ? [{ at, message: `Only its dead code uses this, and ${hit.at.file} holds it. ${advice}` }] : [];
  const catalogues = new Set(keys.size > 0 ? sources.filter(isCatalogue) : []);
  const remarksOn = (key: string): Remark[] => {
    const assets = key.startsWith('/')
      ? ['public', 'static'].map((folder) => path.join(features.project.home, folder, key))
      : [];
    const translations = [...catalogues].flatMap((catalogue) => {
      const { text, offset = 0 } = translationOf(catalogue, key) ?? {};
      const last = key.slice(key.lastIndexOf('.') + 1);
      const holder =
        text &&
        build.find(
          (file) => file.plainText.includes(text) && (text.length >= 12 || file.text.includes(last)),
        );
      if (!holder) return [];
      const message = `Only its dead code uses the key ${quote(key)}, and ${shortPath(holder.file)} holds this translation. Move it to a file that only that code imports.`;
      return { at: catalogue.positionOf(offset), message };
    });
    const remarks = [
      ...translations,
      ...assets
        .filter(fs.existsSync)
        .flatMap((file) =>
          remarkOn(
            startOf(file),
            evidence.signsOf(file)[0],
            'Move it beside that code, and import it there.',
          ),
        ),
    ];
    const use = new RegExp(`['"\`(]${escapeForRegExp(key)}['"\`)]`);
    const isUsedIn = (source: SourceFile): boolean =>
      !catalogues.has(source) && use.test(live.textOf(source)) && features.isInProduct(source.file);
    return remarks.length > 0 && sources.some(isUsedIn) ? [] : remarks;
  };

  const bundled = new Map(build.flatMap(({ map }) => [...(map?.packages ?? [])]));
  const isNeeded = (name: string): boolean =>
    [...bundled.values()].some((folder) =>
      dependenciesOf(folder, ['dependencies', 'peerDependencies']).includes(name),
    ) || sources.some((source) => features.imports(source, name));
  // A framework is in the build anyway, so an import of `next/dynamic` counts only if that part is.
  const isHeld = (name: string, specifier: string): boolean =>
    specifier === name
      ? bundled.has(name)
      : build.some(({ map }) =>
          map?.packageParts.has(`${name}/${path.posix.basename(specifier).replace(/\..*/, '')}`),
        );
  const ofPackages = [...packages].flatMap(([specifier, at]) => {
    const name = packageNameOf(specifier) ?? specifier;
    return isHeld(name, specifier) && !isNeeded(name)
      ? {
          at,
          message: `Only its dead code uses ${quote(name)}, and the build holds that package. Turn on "prune", or import it inside the branch.`,
        }
      : [];
  });
  return [
    ...members.map((at) => ({
      at,
      message:
        'Only its dead code uses this private member, which stays with its class. Make it a function of the module.',
    })),
    ...ofPackages,
    ...leftovers.flatMap((each) =>
      remarkOn(each.part?.at ?? startOf(each.file), evidence.traceOf(each), fixForLeftover(each.cause)),
    ),
    ...[...keys].flatMap(remarksOn),
  ];
}
