// An export's way through the project's barrels, and its removal once nothing imports it.
import type * as T from '@babel/types';
import type { Binding, Place } from '../analysis/bindings';
import { isPure } from '../analysis/effects';
import { asWord } from '../compile/mentions';
import { TOOLS } from '../compile/standalone';
import { exportsOf } from '../modules/exports';
import { isEntry } from '../project/entries';
import type { Importer, Importers } from '../project/importers';
import { removeParts } from '../prune/unused';
import { References } from '../references';
import { attempt } from '../tree/attempt';
import { SCRIPT } from '../tree/parse';
import type { Site } from '../tree/site';
import { keyOf, memberOn, nameOf } from '../tree/syntax';
import type { Draft } from './draft';
import type { Script } from './script';

export interface Link {
  readonly draft: Draft;
  readonly name: string;
}

export interface Reach {
  /** The export itself, and each barrel's name for it. */
  readonly links: readonly Link[];
  /** Every file that imports one of those modules. */
  readonly importers: ReadonlySet<Draft>;
  /** The files that still need the export, or may. An entry of a package does. */
  readonly users: readonly Draft[];
}

const isPassedOn = ({ place }: { place: Place }): boolean => place.parent!.node.type === 'ExportSpecifier';

/** The names under which an importer exports `name` again, and whether it needs it in any other way. */
function useIn(
  { draft, specifier }: Importer<Draft>,
  name: string,
  text: string,
): { names: string[]; isUsed: boolean } {
  const isSpelt = name === 'default' || new RegExp(asWord(name)).test(text);
  // A computed import may read every export without naming one.
  if (specifier === undefined) return { names: [], isUsed: isSpelt || SCRIPT.test(draft.file) };
  if (!SCRIPT.test(draft.file) || !(isSpelt || /port\s*\*|__exportStar/.test(text)))
    return { names: [], isUsed: isSpelt };
  const references = attempt(() => new References(TOOLS.t, draft.parse(text).program));
  if (!references) return { names: [], isUsed: true };
  const { scan, origins } = references;
  const { named, stars } = exportsOf(scan, origins);
  const names = stars.includes(specifier) && name !== 'default' && !named.has(name) ? [name] : [];
  let isUsed = false;
  for (const [exported, value] of named) {
    const origin = origins.ofExport(value);
    if (origin?.module !== specifier) continue;
    if (origin.path.join() === name) names.push(exported);
    isUsed ||= origin.path.length === 0;
  }
  for (const binding of scan.bindings) {
    const origin = binding.kind === 'import' ? origins.ofBinding(binding) : undefined;
    if (origin?.module !== specifier) continue;
    const readsOther = ({ place }: { place: Place }): boolean => {
      const member = memberOn<Place>(place);
      return !!member && (keyOf(member.node) ?? name) !== name;
    };
    if (origin.path.length === 0) isUsed ||= !binding.references.every(readsOther);
    else if (origin.path[0] === name)
      isUsed ||= binding.references.length === 0 || !binding.references.every(isPassedOn);
  }
  // `require`, `import()` and `jest.mock` name the module in some other place than a declaration.
  const declared = scan.program.body.filter(
    (node) => 'source' in node && node.source?.value === specifier,
  ).length;
  const isLoadedOtherwise = text.split(/['"`]/).filter((part) => part === specifier).length > declared;
  return { names, isUsed: isUsed || (isLoadedOtherwise && isSpelt) };
}

export function reachOf(importers: Importers<Draft>, start: Link, which: 'text' | 'original'): Reach {
  const links = [start];
  const all = new Set<Draft>();
  const users: Draft[] = [];
  for (const { draft, name } of links) {
    if (isEntry(draft.file)) users.push(draft);
    for (const importer of importers.of(draft.file, which)) {
      const { names, isUsed } = useIn(importer, name, importer.draft[which]);
      all.add(importer.draft);
      if (isUsed) users.push(importer.draft);
      const isNew = (other: string): boolean =>
        !links.some((link) => link.draft === importer.draft && link.name === other);
      links.push(...names.filter(isNew).map((other) => ({ draft: importer.draft, name: other })));
    }
  }
  return { links, importers: all, users };
}

/** The site to take out for a declaration that has `export` before it. */
function declarationOf({ references }: Script, { id }: Binding): Site | undefined {
  const part = id.parent!;
  if (part.node.type !== 'VariableDeclarator')
    return part.node.type === 'FunctionDeclaration' ? part.parent : undefined;
  if (part.node.init && !isPure(references, part.node.init)) return undefined;
  return (part.parent!.node as T.VariableDeclaration).declarations.length > 1 ? part : part.parent!.parent;
}

/** Removes the export `name` from a script. Returns false, and changes nothing, if the script still needs it. */
export function removeExport(script: Script, name: string): boolean {
  const { editor, references } = script;
  const root: Site = { node: editor.program, parent: undefined, key: 'program' };
  const sites = editor.program.body.flatMap((node): Site[] => {
    const statement = { node, parent: root, key: 'body' };
    if (node.type === 'ExportDefaultDeclaration')
      return name === 'default' && node.declaration.type !== 'FunctionDeclaration' ? [statement] : [];
    const specifiers = node.type === 'ExportNamedDeclaration' ? node.specifiers : [];
    const specifier = specifiers.find(({ exported }) => nameOf(exported) === name);
    return !specifier
      ? []
      : specifiers.length === 1
        ? [statement]
        : [{ node: specifier, parent: statement, key: 'specifiers' }];
  });
  const value = exportsOf(references.scan, references.origins).named.get(name);
  if (sites.length === 0 && value) {
    const site =
      'binding' in value
        ? value.binding.references.length === 0 && declarationOf(script, value.binding)
        : 'node' in value && {
            node: editor.program.body.find(({ type }) => type === 'ExportDefaultDeclaration')!,
            parent: root,
            key: 'body',
          };
    if (!site || !site.node) return false;
    sites.push(site);
  }
  if (sites.length === 0) return true;
  removeParts(editor, sites, () => false);
  script.cleanUp();
  return true;
}
