// Finds every place that reads a flag, whichever pattern and import lead there.
import type * as T from '@babel/types';
import type { Place } from '../../../ast/place';
import { isMember, isWriteTarget, staticKey, unwrap, type Call } from '../../../ast/syntax';
import { CALL, isGate, lastName } from '../../../options/patterns';
import type { ExportTarget, FlagPattern } from '../../../options/selectors';
import { isSameModule } from '../../../util/specifiers';
import { findDefinition, findInitialiser, findRead, type Binding } from '../../analysis/bindings';
import {
  evaluateConstant,
  evaluateExportedConstant,
  isConstAssertion,
  type ImportedConstants,
} from '../../analysis/constants';
import { extendOrigin, Origins, type Origin } from '../../analysis/origins';
import { isTemplateRead, setupVariable } from '../../analysis/vue';
import { definitionOfExport } from '../../modules/exports';
import { showsWord, wordsOfTarget } from '../follower';
import type { References } from '../index';
import { fitPath, matchEnding, matchOf, type Match } from '../matchers';
import { gateSubject, readGateUse, SOLID_SHOW, type GateUse } from './gates';
import { readsOfResult, type FlagRead } from './results';
import { isInWrapper } from './wrappers';

/** A place that takes a feature's name, or that reads a flag as a member. */
export interface NamedUse {
  /** The name's argument, or else the expression that reads the flag. */
  readonly node: T.Node;
  /** The call or element that takes the name, or else the expression that reads the flag. */
  readonly place: Place;
  /** Undefined where it is not known at build time. */
  readonly name: string | undefined;
  readonly target: FlagPattern;
  /** An unknown or computed name is then a warning by default. Mostly it took other files to find the use or its name. */
  readonly onlyWarns: boolean;
}

export interface FlagUse extends NamedUse {
  /** The expressions that a decided flag replaces. */
  readonly reads: readonly FlagRead[];
  /** Why the flag's value is read in a way that cannot be replaced. */
  readonly obstacle?: 'write' | 'export' | 'passed-on';
}

/** An import of a flag function's name that leads to no file. */
interface UnresolvedImport {
  readonly node: T.Node;
  readonly specifier: string;
  /** Why the tsconfig that might have said so could not be read. */
  readonly fault: string | undefined;
}

interface FlagSearch {
  readonly targets: readonly FlagPattern[];
  readonly isFeature: (name: string) => boolean;
  /** Whether the file may declare a flag's function itself. */
  readonly mayDeclare?: boolean;
  /** Further names under which modules pass a flag or its function on. */
  readonly aliases?: readonly string[];
}

interface TargetMatch extends Match {
  readonly isFollowed: boolean;
  /** Only a feature's name counts here, and any other is not reported. */
  readonly needsKnownName?: boolean;
}

export class FlagFinder {
  readonly unresolvedImports = new Map<string, UnresolvedImport>();
  readonly origins: Origins;
  private readonly imported: ImportedConstants;

  constructor(
    private readonly references: References,
    private readonly search: FlagSearch,
  ) {
    const { scan, surroundings } = references;
    const { follower } = surroundings;
    this.origins = new Origins(scan, true);
    this.imported = (node, keys) => {
      const variable = keys.length > 0 ? setupVariable(scan, node, keys[0]) : undefined;
      if (variable && variable.kind !== 'import')
        return evaluateExportedConstant(scan, variable, keys.slice(1), this.imported);
      const source = variable ? references.origins.ofBinding(variable) : references.origins.of(node);
      const origin =
        source?.module === undefined ? undefined : extendOrigin(source, keys.slice(variable ? 1 : 0));
      if (!origin || !follower || references.isOverwritten(origin)) return undefined;
      const keysInTable = this.importedTableOf(origin)?.keys ?? [];
      const mutations =
        keysInTable.length > 0
          ? references.mutationsOfImport(origin, origin.path.length - keysInTable.length)
          : [];
      return mutations.some(({ keys: rest }) => rest.length === 0)
        ? undefined
        : follower.modules.evaluateImport(origin, follower.filename);
    };
  }

  get aliases(): readonly string[] {
    return this.search.aliases ?? [];
  }

  /** The uses of every target but the gates. */
  findUses(): FlagUse[] {
    const uses = new Map<T.Node, FlagUse>();
    // Where a use fits two targets, one that the file imports directly comes first.
    for (const follows of [false, true]) {
      for (const target of this.search.targets.filter((each) => !isGate(each))) {
        for (const place of this.candidates(target)) {
          if (uses.has(place.node)) continue;
          const use =
            target.name === undefined
              ? this.memberUse(place, target, follows)
              : this.callUse(place as Place<Call>, target, follows);
          if (use) uses.set(place.node, use);
        }
      }
    }
    return [...uses.values()];
  }

  /** The uses of the listed gates, and of the `builtIn` ones. */
  findGates(builtIn: readonly FlagPattern[] = []): (NamedUse & { readonly use: GateUse })[] {
    const { scan } = this.references;
    const gates = [...this.search.targets.filter(isGate), ...builtIn];
    const places: Place<T.JSXElement | Call>[] = gates.length > 0 ? [...scan.elements, ...scan.calls] : [];
    return places.flatMap((place) => {
      for (const gate of gates) {
        const subject = gateSubject(place.node, gate);
        if (!subject) continue;
        const use = readGateUse(place.node, gate);
        const argument = gate.name === undefined ? undefined : use.slots.get(gate.name);
        const named =
          this.namedUse(place, subject, argument, gate, false) ??
          (gate === SOLID_SHOW ? undefined : this.namedUse(place, subject, argument, gate, true));
        if (named) return { ...named, use };
      }
      return [];
    });
  }

  /** The target for which the expression is the function that takes a feature's name. */
  findFunctionTarget(node: T.Node): FlagPattern | undefined {
    return this.search.targets.find(
      (target) =>
        typeof target.name === 'number' &&
        [false, true].some((follows) => this.match(node, target, follows, () => false)),
    );
  }

  /** The object literal of which an import is a member, unless it is frozen. */
  private importedTableOf(origin: Origin): { keys: readonly string[] } | undefined {
    const end = this.references.surroundings.follower?.routeOf(origin).end;
    return end && definitionOfExport(end.module.scan, end.value)?.type === 'ObjectExpression'
      ? end
      : undefined;
  }

  /** Whether the argument is a member of an imported or `as const` table of names, as `Flags.Cart` is. */
  private isInTable(argument: T.Node | undefined): boolean {
    const node = argument && unwrap(argument);
    if (!node || !isMember(node) || staticKey(node) === undefined) return false;
    const origin = this.references.origins.of(node);
    if (origin?.module !== undefined) return this.importedTableOf(origin) !== undefined;
    const binding = findRead(this.references.scan, node.object)?.binding;
    const table = binding && findDefinition(binding);
    return table ? isConstAssertion(table) : this.isInTable(node.object);
  }

  /** The text that an argument is known to be, in this file or, with `follows`, through its imports. */
  textOf(argument: T.Node | undefined, follows: boolean, keys: readonly string[] = []): string | undefined {
    const value =
      argument &&
      evaluateConstant(this.references.scan, argument, keys, follows ? this.imported : () => undefined)
        ?.value;
    return typeof value === 'string' ? value : undefined;
  }

  /** The use at `place`, if `subject` is the target's function or component. `argument` is in its slot for the name. */
  private namedUse(
    place: Place,
    subject: T.Node,
    argument: T.Node | undefined,
    target: FlagPattern,
    follows: boolean,
  ): NamedUse | undefined {
    const { references, search } = this;
    const match = this.match(subject, target, follows, () => {
      const text = this.textOf(argument, false);
      return text !== undefined && search.isFeature(text);
    });
    if (!match) return undefined;
    const own = this.textOf(argument, false);
    const name = own ?? this.textOf(argument, true);
    const isUnlisted = match.needsKnownName && (name === undefined || !search.isFeature(name));
    if (
      target.name !== undefined &&
      (isUnlisted || (name === undefined && isInWrapper(references, place, argument, search.targets)))
    )
      return undefined;
    const onlyWarns =
      match.isFollowed ||
      own !== name ||
      (name === undefined && (isTemplateRead(references.scan, subject) || this.isInTable(argument)));
    return { node: argument ?? place.node, place, name, target, onlyWarns };
  }

  private callUse(place: Place<Call>, target: FlagPattern, follows: boolean): FlagUse | undefined {
    const { callee, arguments: args } = place.node;
    const index = Number(target.name);
    const isShifted = args.some(({ type }, at) => at < index && type === 'SpreadElement');
    const use = this.namedUse(place, callee, isShifted ? undefined : args[index], target, follows);
    if (!use || (target.module && this.references.isOverwritten(this.origins.of(callee)!))) return undefined;
    return { ...use, ...readsOfResult(this.references.scan, place, target.result) };
  }

  /** The expressions that could be a use of the target. */
  private candidates({ path: steps, name }: FlagPattern): Place[] {
    const { scan } = this.references;
    if (name !== undefined || steps.at(-1) === CALL) return scan.calls;
    const takesLastStep = (binding: Binding): boolean =>
      binding.kind === 'import' || (findInitialiser(binding, true)?.keys.length ?? 0) > 0;
    const variables = scan.bindings
      .filter(takesLastStep)
      .flatMap(({ id, references, escapes }): Place[] => [
        ...(escapes ? [id] : []),
        ...references.map(({ place }) => place),
      ]);
    const members = [...scan.members, ...scan.memberWrites].filter(
      ({ node }) => staticKey(node) !== undefined,
    );
    return [...members, ...variables];
  }

  private memberUse(place: Place, target: FlagPattern, follows: boolean): FlagUse | undefined {
    const { node } = place;
    const { isFeature } = this.search;
    const match = this.match(node, target, follows, ({ path: steps }) => steps.some(isFeature));
    if (match?.name === undefined || !isFeature(match.name)) return undefined;
    const use = { node, place, name: match.name, target, reads: [], onlyWarns: match.isFollowed };
    if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier')
      return isWriteTarget(place) ? { ...use, obstacle: 'write' } : { ...use, reads: [{ place, steps: [] }] };
    const role = this.references.scan.references.get(node)?.role;
    if (role === 'read') return { ...use, reads: [{ place, steps: [] }] };
    return { ...use, obstacle: role === 'write' ? 'write' : 'export' };
  }

  /** `isPromising` says whether to follow an import that contains none of the target's words. */
  private match(
    node: T.Node,
    { module, path: steps, name: slot, test }: FlagPattern,
    follows: boolean,
    isPromising: (origin: Origin) => boolean,
  ): TargetMatch | undefined {
    if (!module) {
      const match = follows ? undefined : matchEnding(this.references.scan, node, steps);
      return match && { ...match, isFollowed: false, needsKnownName: true };
    }
    const origin = this.originOf(node);
    const { filename, follower } = this.references.surroundings;
    if (origin?.via === 'declaration' && follows && this.search.mayDeclare) {
      const match = follower?.matchDeclared(origin, { module, path: steps });
      return match && { ...match, isFollowed: true, needsKnownName: true };
    }
    if (origin?.module === undefined) return undefined;
    if (!follows) {
      const fitted = fitPath(origin, steps);
      const isMatch = fitted && isSameModule(module, origin.module, filename);
      return isMatch ? { ...matchOf(fitted, steps), isFollowed: false } : undefined;
    }
    const target: ExportTarget = { module, path: steps };
    const isNamed = (slot ?? test) !== undefined && showsWord(origin, wordsOfTarget(target));
    if (!follower || !(isNamed || showsWord(origin, this.aliases) || isPromising(origin))) return undefined;
    const match = follower.match(origin, target);
    if (match) return { ...match, isFollowed: true };

    const keyword = lastName(steps);
    const unresolved = follower
      .routeOf(origin)
      .hops.find((hop) => hop.specifier !== undefined && hop.file === undefined);
    const isFlagsName = keyword === 'default' ? isNamed && isPromising(origin) : keyword !== undefined;
    if (unresolved && isFlagsName && fitPath(origin, steps) && !this.unresolvedImports.has(origin.module))
      this.unresolvedImports.set(origin.module, {
        node: origin.aliases[0]?.binding.id.node ?? node,
        specifier: unresolved.specifier!,
        fault: follower.modules.tsconfigFaultFor(follower.filename),
      });
    return undefined;
  }

  /** A name that is exported or declared has an origin too, though it reads nothing. */
  private originOf(node: T.Node): Origin | undefined {
    if (unwrap(node).type !== 'Identifier') return this.origins.of(node);
    const { references } = this;
    const reference = references.scan.references.get(unwrap(node));
    if (reference?.role === 'read') return this.origins.of(node);
    const isExport = reference ? reference.place.parent.node.type === 'ExportSpecifier' : true;
    const binding = reference ? reference.binding : references.bindingDeclaredBy(node);
    return isExport && binding ? this.origins.ofBinding(binding) : undefined;
  }
}
