// Where the search could not have seen a feature. Finding nothing there is no evidence.
import type { Node } from '@babel/types';
import path from 'node:path';
import { containsNode } from '../../ast/place';
import { isFunction } from '../../ast/syntax';
import { parseSource, TOOLS } from '../../compile/standalone';
import { formatPosition } from '../../options/text-file';
import { attempt } from '../../util/attempt';
import { groupBy } from '../../util/collections';
import { quote } from '../../util/quoting';
import { SourceFile, startOf } from '../project/source-file';
import { PAGE, type BuiltFile } from './build';
import type { DeadPart } from './dead-part';
import { excerptOf, type Evidence, type TextFinding } from './evidence';
import type { Remark, SwitchedOff } from './features';
import { fixForLeftover } from './left-behind';
import type { Leftover } from './leftovers';

const JSON_MODULE = /\w+\.exports=JSON\.parse\('[^'\\]*(?:\\.[^'\\]*)*'\)/g;

/** An empty script, or a chunk of webpack's whose modules are all empty or JSON. It gives those no map. */
function holdsNoCode(script: string): boolean {
  if (!/^[^{]*\|\|\[\]\)\.push\(/.test(script)) return script.trim() === '';
  const code = script.replace(JSON_MODULE, '');
  const program = code.length < 10_000 && attempt(() => parseSource(code, 'chunk.js').program);
  const hasBody = (node: Node): boolean =>
    isFunction(node) && (node.body.type !== 'BlockStatement' || node.body.body.length > 0);
  return !!program && program.body.length === 1 && !containsNode(TOOLS.t, program, hasBody);
}

/** The first file of the build in which code may hide from the maps. */
function findGap({ build, features, live }: Evidence): (Remark & { fix: string }) | undefined {
  // A file of `public/` or of a dependency that was only copied is no product of the sources.
  const byName = groupBy(live.sources, ({ file }) => path.basename(file));
  const pages = live.sources.filter(({ file }) => PAGE.test(file));
  const isCopy = ({ name, text }: BuiltFile): boolean =>
    !!byName
      .get(path.basename(name))
      ?.some((each) => each.original === text && !features.liveTexts.has(each)) ||
    live.isInstalledCopy(name, text);
  const mayHideCode = (built: BuiltFile): boolean =>
    built.scripts.some(({ code }) =>
      PAGE.test(built.name)
        ? !pages.some((page) => page.original.includes(code.trim()))
        : !holdsNoCode(code) && !isCopy(built),
    );
  for (const built of build) {
    const { map, mapFault, file } = built;
    const at = startOf(file);
    if (map?.lostSource !== undefined)
      return {
        at,
        message: `The source map of this script names ${quote(map.lostSource)}, which leads to none of the sources`,
        fix: 'Build again, with a source map for each step',
      };
    if (!map && mayHideCode(built)) {
      const message = mapFault
        ? `The source map of this script ${mapFault.message}`
        : 'This script has no source map';
      return { at, message, fix: 'Build with source maps' };
    }
  }
  return undefined;
}

const ADD_TEXT = 'give its code a sentence of its own';

export class Gaps {
  private readonly gap: ReturnType<typeof findGap>;
  private payloads: Set<string> | undefined;

  constructor(private readonly evidence: Evidence) {
    this.gap = findGap(evidence);
  }

  /** Whether maps would show each of the feature's branches. */
  isMapped({ outermost }: SwitchedOff): boolean {
    return !this.gap && outermost.every((branch) => !this.whyUnseen(branch));
  }

  of(feature: SwitchedOff): Remark[] {
    const { evidence, gap } = this;
    const stale = evidence.build.find(({ mapFault }) => mapFault?.isStale);
    if (stale) {
      const message = `The source map of this script ${stale.mapFault?.message}, so today's sources do not say what it holds. Build again.`;
      return [{ at: startOf(stale.file), message }];
    }
    const text = evidence.textOf(feature);
    const unseen = [
      ...feature.leftovers.flatMap((leftover) => this.ofLeftover(leftover)),
      ...[...feature.hosts.keys()].flatMap((source) => this.ofCopy(source)),
    ];
    if (text.doubt) return [doubtOf(text.doubt), ...unseen];
    // A file behind a barrel ships if the branch that uses it does.
    const isShownBy = (leftover: Leftover): boolean =>
      leftover.cause.kind !== 'owned' && evidence.textOf(leftover).couldShow;
    if (text.couldShow || feature.outermost.length === 0 || feature.leftovers.some(isShownBy)) return unseen;
    const lack = text.shared
      ? `other code holds the feature's text too, such as ${excerptOf(text.shared)}`
      : 'the feature has no text that a build would keep';
    if (gap)
      return [{ at: gap.at, message: `${gap.message}, and ${lack}. ${gap.fix}, or ${ADD_TEXT}.` }, ...unseen];
    const branches = feature.outermost.flatMap((branch) => {
      const why = this.whyUnseen(branch);
      return why ? { at: branch.at, message: `${why}, and ${lack}. Read the output, or ${ADD_TEXT}.` } : [];
    });
    return [...branches, ...unseen];
  }

  /** A source that the build takes in as data is not folded, and no map leads to it. */
  private ofCopy({ file, original }: SourceFile): Remark[] {
    const { build, features } = this.evidence;
    this.payloads ??= new Set(build.flatMap(({ text }) => text.match(/;base64,[\w+/=]+/g) ?? []));
    const isCopied =
      this.payloads.has(`;base64,${Buffer.from(original).toString('base64')}`) ||
      [...features.index.importersOf(file)].some(({ specifier }) => /[?&]raw\b|raw-loader/.test(specifier));
    const message =
      'The build takes this file in as text or as a data URL, which is not folded. Load it as a module or a worker.';
    return isCopied ? [{ at: startOf(file), message }] : [];
  }

  private whyUnseen(branch: DeadPart): string | undefined {
    if (branch.hasOnlyLiterals)
      return 'This branch has only literals, which a minifier may merge into live code';
    return this.evidence.mappings.isFolded(branch.source.file) ? undefined : this.whyUnmapped(branch);
  }

  private whyUnmapped({ source, neighbours }: DeadPart): string | undefined {
    const { mappings } = this.evidence;
    if (!mappings.has(source.file)) return 'No source map names this file';
    return mappings.covers(source, neighbours)
      ? undefined
      : 'No source map points into the live code around this';
  }

  private ofLeftover(leftover: Leftover): Remark[] {
    const { evidence, gap } = this;
    const { file, part, needs, cause } = leftover;
    if (evidence.traceOf(leftover)) return [];
    const text = evidence.textOf(leftover);
    if (text.doubt) return [doubtOf(text.doubt)];
    if (needs === 'importer') {
      const message = `Live code imports this file of the feature, and a bundler may have inlined its values. ${fixForLeftover(cause)}`;
      return [{ at: startOf(file), message }];
    }
    const isMapped = part ? !this.whyUnmapped(part) : needs === 'no-gaps' || evidence.mappings.has(file);
    if (needs === 'nothing' || text.couldShow || (isMapped && !gap)) return [];
    const toSee = isMapped && gap ? ` ${gap.fix} to see whether it does.` : '';
    const message = `This belongs to the feature and may stay without its branches, and neither a source map nor a text would show it. ${fixForLeftover(cause)}${toSee}`;
    return [{ at: part?.at ?? startOf(file), message }];
  }
}

const doubtOf = ({ at, what, from }: NonNullable<TextFinding['doubt']>): Remark => ({
  at,
  message: `This holds ${what} from ${formatPosition(from)}, which is too little to tell. If other code wrote it, put "// flagfold-ignore-next-line" above that text.`,
});
